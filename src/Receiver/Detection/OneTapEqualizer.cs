using System.Numerics;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>Takes each OFDM cell through one gain of its own. Its channel is the response at every cell.</summary>
internal sealed class OneTapEqualizer(Modem modem) : ICellEqualizer
{
    private readonly Complex[] _received = new Complex[modem.Frame.Length], _response = new Complex[modem.Frame.Length];
    private readonly double[] _shares = new double[modem.Frame.Length], _ones = [.. Enumerable.Repeat(1.0, modem.Frame.Length)];

    public CellRows Rows => new(_received.Length);

    /// <summary>The LMMSE estimate of each cell, and the share of its variance that this leaves.</summary>
    [MethodImpl(Hot.Path)]
    public static void Solve(
        ReadOnlySpan<Complex> received,
        ReadOnlySpan<Complex> gains,
        ReadOnlySpan<Complex> means,
        ReadOnlySpan<double> variances,
        double noiseVariance,
        Span<Complex> cells,
        Span<double> shares)
    {
        for (int k = 0; k < received.Length; k++)
        {
            double inverse = 1 / (noiseVariance + (variances[k] * gains[k].Energy()));
            cells[k] = means[k] + (gains[k].Conj() * (received[k] - (gains[k] * means[k]))).Times(variances[k] * inverse);
            shares[k] = noiseVariance * inverse;
        }
    }

    public void Load(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel)
    {
        modem.ToCells(received, _received);
        channel.CopyTo(_response);
    }

    public void Lmmse(double noiseVariance, Span<Complex> cells) => Solve(modem.PilotSymbols, _ones, noiseVariance, cells);

    public void Solve(ReadOnlySpan<Complex> means, ReadOnlySpan<double> variances, double noiseVariance, Span<Complex> cells) =>
        Solve(_received, _response, means, variances, noiseVariance, cells, _shares);

    public void GetUncertainty(Span<double> shares) => _shares.CopyTo(shares);
}
