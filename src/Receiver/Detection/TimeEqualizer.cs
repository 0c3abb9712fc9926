using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>
/// Equalizes in time. The cells of one of the waveform's DFTs are a row, since one variance on them is the same
/// variance on its samples. That is a delay bin of OTFS, a single carrier's cell, or a whole AFDM frame.
/// </summary>
internal sealed class TimeEqualizer(Modem modem, int firstTap, int taps) : ICellEqualizer
{
    private readonly Equalizer _equalizer = new(modem.Frame.Length, firstTap, taps, modem.FactorAt);
    private readonly double[] _perSample = new double[modem.Frame.Length];

    public int Rows => modem.Frame.Transform.Stride;

    /// <summary>The mean of the values in each row.</summary>
    [MethodImpl(Hot.Path)]
    public static void AverageRows(ReadOnlySpan<double> values, Span<double> means)
    {
        means.Clear();
        double weight = means.Length / (double)values.Length;
        for (int start = 0; start < values.Length; start += means.Length)
        {
            ReadOnlySpan<double> slot = values.Slice(start, means.Length);
            for (int row = 0; row < means.Length; row++)
            {
                means[row] += weight * slot[row];
            }
        }
    }

    public void Load(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel) => _equalizer.Load(received, channel);

    public void Lmmse(double noiseVariance, Span<Complex> cells)
    {
        Array.Fill(_perSample, noiseVariance);
        _equalizer.Solve(modem.PilotSignal, _perSample, cells);
        modem.ToCells(cells, cells);
    }

    [MethodImpl(Hot.Path)]
    public void Solve(ReadOnlySpan<Complex> means, ReadOnlySpan<double> variances, double noiseVariance, Span<Complex> cells)
    {
        for (int n = 0; n < _perSample.Length; n++)
        {
            _perSample[n] = n < variances.Length ? noiseVariance / variances[n] : _perSample[n - variances.Length];
        }

        modem.ToSamples(means, cells);
        _equalizer.Solve(cells, _perSample, cells);
        modem.ToCells(cells, cells);
    }

    public void GetUncertainty(Span<double> shares)
    {
        _equalizer.GetUncertainty(_perSample);
        AverageRows(_perSample, shares);
    }
}
