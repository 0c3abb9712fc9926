using System.Numerics;
using System.Numerics.Tensors;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>
/// OFDM's subcarriers fade apart, so each is a row of its own. That is a banded problem in frequency, where Doppler takes
/// the part of delay. Interference from beyond the band is cancelled as far as it is known, and the rest counts as noise.
/// </summary>
internal sealed class SubcarrierEqualizer : ICellEqualizer
{
    /// <summary>The subcarriers that the band reaches beyond the basis's own Doppler, on each side.</summary>
    private const int Margin = 7;

    private readonly Modem _modem;
    private readonly TimeEqualizer _exact;
    private readonly Lazy<(Equalizer Equalizer, Complex[] Shifts)> _band;
    private readonly int _length, _firstTap, _taps, _reach;
    private readonly Complex[] _received, _gains, _signal, _residual;
    private readonly double[] _ridges;

    /// <summary>The channel's power beyond the band; null until the band is worked out.</summary>
    private double? _powerOutside;

    public SubcarrierEqualizer(Modem modem, int firstTap, int taps)
    {
        (_modem, _exact, _firstTap, _taps, _length) = (modem, new(modem, firstTap, taps), firstTap, taps, modem.Frame.Length);
        _reach = Math.Min((_length - 1) / 2, (modem.Frame.Basis.Order / 2) + Margin);

        // Hard QPSK decisions never need the band.
        _band = new(() => (new(_length, -_reach, (2 * _reach) + 1, _ => Complex.One), new Complex[((2 * _reach) + 1) * _length]));
        (_received, _gains) = (new Complex[_length], new Complex[taps * _length]);
        (_signal, _residual, _ridges) = (new Complex[_length], new Complex[_length], new double[_length]);
    }

    public CellRows Rows => new(_length);

    public void Load(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel)
    {
        received.CopyTo(_received);
        channel.CopyTo(_gains);
        _powerOutside = null;
    }

    /// <summary>One variance for all needs no band, so this estimate is exact.</summary>
    public void Lmmse(double noiseVariance, Span<Complex> cells)
    {
        _exact.Load(_received, _gains);
        _exact.Lmmse(noiseVariance, cells);
        Array.Fill(_ridges, noiseVariance);
    }

    public void Solve(ReadOnlySpan<Complex> means, ReadOnlySpan<double> variances, double noiseVariance, Span<Complex> cells)
    {
        _powerOutside ??= FindShifts();
        _modem.ToSamples(means, _signal);
        _received.CopyTo(_residual, 0);
        for (int tap = 0; tap < _taps; tap++)
        {
            for (int n = 0, sent = Wrap(-_firstTap - tap); n < _length; n++, sent = sent + 1 < _length ? sent + 1 : 0)
            {
                _residual[n] -= _gains[(tap * _length) + n] * _signal[sent];
            }
        }

        _modem.ToCells(_residual, _residual);
        TensorPrimitives.Divide(noiseVariance + (_powerOutside.Value * TensorPrimitives.Average(variances)), variances, _ridges);
        SolveBand(cells);
        TensorPrimitives.Add(cells.Parts(), means.Parts(), cells.Parts());
    }

    public void GetUncertainty(Span<double> shares)
    {
        // Only the exact estimate has been made, so the band is still to be factored.
        if (_powerOutside is null)
        {
            _powerOutside = FindShifts();
            SolveBand(_residual);
        }

        _band.Value.Equalizer.GetUncertainty(shares);
    }

    private void SolveBand(Span<Complex> corrections)
    {
        Array.Clear(_signal);
        _band.Value.Equalizer.Load(_residual, _band.Value.Shifts);
        _band.Value.Equalizer.Solve(_signal, _ridges, corrections);
    }

    /// <summary>Finds what each subcarrier takes from its neighbours in the band, and returns the power of the rest.</summary>
    private double FindShifts()
    {
        Complex[] shifts = _band.Value.Shifts;
        Array.Clear(shifts);
        double outside = 0;
        for (int tap = 0, lag = _firstTap; tap < _taps; tap++, lag++)
        {
            Span<Complex> gains = _gains.AsSpan(tap * _length, _length);
            for (int n = 0; n < _length; n++)
            {
                gains[n] *= _modem.FactorAt(n - lag);
            }

            _modem.ToCells(gains, _signal);
            outside += Power.Sum(_signal.AsSpan((_reach + 1)..^_reach)) / _length;
            for (int shift = -_reach; shift <= _reach; shift++)
            {
                shifts[((shift + _reach) * _length) + Wrap(lag)] += _signal[Wrap(shift)] * Phasor.Ratio(shift * lag, _length);
            }
        }

        for (int start = 0; start < shifts.Length; start += _length)
        {
            _modem.ToCells(shifts.AsSpan(start, _length), shifts.AsSpan(start, _length));
        }

        return outside;
    }

    private int Wrap(int index) => Cyclic.Wrap(index, _length);
}
