using System.Numerics;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>
/// Equalizes in time, each symbol behind its own prefix. The cells of one of the waveform's DFTs are a row, since one variance on
/// them is the same variance on its samples. That is a delay bin of OTFS, a single carrier's cell, or a whole AFDM symbol.
/// </summary>
internal sealed class TimeEqualizer : ICellEqualizer
{
    private readonly Modem _modem;
    private readonly Equalizer[] _symbols;
    private readonly int _length;
    private readonly int[] _rowOf;
    private readonly double[] _perSample;

    public TimeEqualizer(Modem modem, int firstTap, int taps)
    {
        (Timeline timeline, WaveformTransform transform) = (modem.Frame.Timeline, modem.Frame.Transform);
        _modem = modem;
        _length = timeline.SymbolLength;
        _symbols = [.. Enumerable.Range(0, timeline.Symbols).Select(symbol => new Equalizer(_length, firstTap, taps, offset => timeline.FactorIn(symbol, offset)))];
        _rowOf = [.. Enumerable.Range(0, timeline.Length).Select(transform.RowOf)];
        _perSample = new double[timeline.Length];
        Rows = new(transform.Rows, transform.Rows == transform.Stride ? 1 : transform.DftLength);
    }

    public CellRows Rows { get; }

    public void Load(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel)
    {
        for (int symbol = 0; symbol < _symbols.Length; symbol++)
        {
            _symbols[symbol].Load(received[Of(symbol)], channel[(symbol * _length)..], tapStride: received.Length);
        }
    }

    public void Lmmse(double noiseVariance, Span<Complex> cells)
    {
        Array.Fill(_perSample, noiseVariance);
        SolveSymbols(_modem.PilotSignal, cells);
    }

    [MethodImpl(Hot.Path)]
    public void Solve(ReadOnlySpan<Complex> means, ReadOnlySpan<double> variances, double noiseVariance, Span<Complex> cells)
    {
        for (int n = 0; n < _perSample.Length; n++)
        {
            _perSample[n] = noiseVariance / variances[_rowOf[n]];
        }

        _modem.ToSamples(means, cells);
        SolveSymbols(cells, cells);
    }

    public void GetUncertainty(Span<double> shares)
    {
        for (int symbol = 0; symbol < _symbols.Length; symbol++)
        {
            _symbols[symbol].GetUncertainty(_perSample.AsSpan(Of(symbol)));
        }

        Rows.Average(_perSample, shares);
    }

    private void SolveSymbols(ReadOnlySpan<Complex> guess, Span<Complex> cells)
    {
        for (int symbol = 0; symbol < _symbols.Length; symbol++)
        {
            _symbols[symbol].Solve(guess[Of(symbol)], _perSample.AsSpan(Of(symbol)), cells[Of(symbol)]);
        }

        _modem.ToCells(cells, cells);
    }

    private Range Of(int symbol) => (symbol * _length)..((symbol + 1) * _length);
}
