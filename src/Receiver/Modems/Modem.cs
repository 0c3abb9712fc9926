using System.Numerics;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Receiver;

/// <summary>Turns bits into frames. It allocates nothing per frame, and serves one thread at a time.</summary>
public sealed class Modem
{
    private readonly Complex[] _scratch;
    private readonly Complex[] _prefixFactors;

    /// <summary>Sets up the modem of a layout.</summary>
    /// <exception cref="ArgumentException">The layout is malformed.</exception>
    public Modem(PilotLayout layout, Modulation modulation)
    {
        Frame = new(layout);
        Constellation = new(modulation);
        (Payload, PilotSymbols, PilotSignal) = ([.. Frame.PayloadCells], [.. Frame.PilotSymbols], [.. Frame.PilotSignal]);
        _scratch = Frame.Transform.NewScratch();
        _prefixFactors = [.. Enumerable.Range(1, layout.Taps - 1).Select(ahead => Frame.PrefixFactor(-ahead))];
    }

    /// <summary>The layout's geometry.</summary>
    public Frame Frame { get; }

    /// <summary>The payload bits in a frame.</summary>
    public int BitsPerFrame => Payload.Length * Constellation.Bits;

    internal Constellation Constellation { get; }

    internal int[] Payload { get; }

    internal Complex[] PilotSymbols { get; }

    internal Complex[] PilotSignal { get; }

    /// <summary>Builds one frame.</summary>
    /// <param name="bits"><see cref="BitsPerFrame"/> values of 0 or 1.</param>
    /// <param name="samples">The prefix and then the frame: whatever it holds beyond N samples, up to another N, is the prefix.</param>
    public void Modulate(ReadOnlySpan<byte> bits, Span<Complex> samples)
    {
        int length = Frame.Length, prefix = samples.Length - length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length, BitsPerFrame);
        ArgumentOutOfRangeException.ThrowIfNegative(prefix);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(prefix, length);
        Span<Complex> frame = samples[prefix..];
        PilotSymbols.CopyTo(frame);
        Constellation.Map(bits, Payload, frame);
        ToSamples(frame, frame);
        for (int n = -prefix; n < 0; n++)
        {
            samples[prefix + n] = Frame.PrefixFactor(n) * frame[length + n];
        }
    }

    internal void ToSamples(ReadOnlySpan<Complex> cells, Span<Complex> samples) => Frame.Transform.Modulate(cells, samples, _scratch);

    internal void ToCells(ReadOnlySpan<Complex> samples, Span<Complex> cells) => Frame.Transform.Demodulate(samples, cells, _scratch);

    /// <summary>The factor on the frame's sample that is sent at a time: 0 outside the frame and its L − 1 samples of prefix.</summary>
    internal Complex FactorAt(int time) => (uint)time < (uint)PilotSignal.Length ? Complex.One
        : time < 0 && -time <= _prefixFactors.Length ? _prefixFactors[-time - 1]
        : Complex.Zero;

    /// <summary>A frame's signal as it arrives through one of the layout's taps.</summary>
    internal void Delay(ReadOnlySpan<Complex> signal, int tap, Span<Complex> delayed)
    {
        signal[..^tap].CopyTo(delayed[tap..]);
        for (int n = 0; n < tap; n++)
        {
            delayed[n] = FactorAt(n - tap) * signal[^(tap - n)];
        }
    }
}
