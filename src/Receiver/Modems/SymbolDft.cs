using System.Numerics;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>The unitary DFT of one OFDM symbol, in place. It serves one thread at a time.</summary>
internal sealed class SymbolDft
{
    private readonly WaveformTransform _transform;
    private readonly Complex[] _scratch;

    public SymbolDft(int length)
    {
        _transform = new(stride: 1, length);
        _scratch = _transform.NewScratch();
    }

    public int Length => _transform.DftLength;

    public void ToCells(Span<Complex> samples) => _transform.Demodulate(samples, samples, _scratch);

    public void ToSamples(Span<Complex> cells) => _transform.Modulate(cells, cells, _scratch);

    /// <summary>Σ g_ℓ·exp(−j2πkℓ/K), for gains that lie a stride apart.</summary>
    public void Response(ReadOnlySpan<Complex> gains, TapRange taps, int stride, Span<Complex> response)
    {
        response.Clear();
        for (int tap = 0; tap < taps.Count; tap++)
        {
            response[Cyclic.Wrap(taps.First + tap, Length)] += gains[tap * stride].Times(Math.Sqrt(Length));
        }

        ToCells(response);
    }
}
