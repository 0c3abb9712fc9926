using System.Numerics;
using Zpdi.Design;

namespace Zpdi.Recordings;

/// <summary>
/// Finds and follows frames by their pilots alone. It settles a run of back-to-back frames at a time, since in
/// one frame a fade can hide the first tap or the first slot. Positions are in samples and shifts in symbols.
/// </summary>
internal sealed class Synchronizer
{
    public const int HeldPeriods = LongestRun + 3;

    private const int LongestRun = 8;
    private const double CarrierMemory = 0.9;
    private const double LeastClockGain = 0.1;
    private const double LargestClockError = 1e-4;
    private const double SlotMargin = 1.03;

    /// <summary>Residuals below this share of the pilots' energy are the pulse's own, and count as equal.</summary>
    private const double ResidualFloor = 1e-5;

    private readonly SampleWindow _window;
    private readonly SlotCorrelator _correlator;
    private readonly PilotFit? _fit;
    private readonly (int First, int Count)[] _observed;
    private readonly float[] _probe;
    private readonly float[] _scanned;
    private readonly Complex[] _sums;
    private readonly Complex[] _rotation;
    private readonly int _prefix;
    private readonly int _period;
    private readonly int _taps;
    private double _start;
    private double _phase;
    private Complex _carrier;
    private int _framesLeft;
    private int _runsInLock;

    public Synchronizer(SampleWindow window, Frame frame, int prefix, PilotFit? fit)
    {
        (_window, _correlator, _fit) = (window, new(frame), fit);
        (_prefix, _period, _taps) = (prefix, prefix + frame.Length, frame.Layout.Taps);
        _observed = [.. frame.ObservedSamples.Order().Select((n, i) => (n, i)).GroupBy(at => at.n - at.i).Select(run => (run.First().n, run.Count()))];
        (_probe, _rotation) = (new float[2 * frame.Length], new Complex[frame.Length]);
        (_sums, _scanned) = (new Complex[_period + _taps], new float[2 * (_period + _taps + frame.Length)]);
        _start = window.End - (_taps * window.SamplesPerSymbol);
    }

    public double CarrierOffset { get; private set; }

    public double ClockError { get; private set; }

    /// <summary>The symbols by which a frame may seem to overhang the recording, as the channel's delay is unknown.</summary>
    public int Slack => _taps;

    private double Step => _window.SamplesPerSymbol * (1 + ClockError);

    /// <summary>Fills the next frame and returns the start of its prefix; null at the end of the recording.</summary>
    public double? Next(Span<float> samples)
    {
        if (_framesLeft == 0 && !SettleRun())
        {
            return null;
        }

        double start = _start;
        _window.Sample(start + (_prefix * Step), ClockError, samples);
        Derotate(samples, 0, _rotation.Length, Complex.FromPolarCoordinates(1, -Math.Tau * _phase));
        (_start, _phase) = (start + (_period * Step), (_phase + (CarrierOffset * _period)) % 1);
        _framesLeft--;
        return start;
    }

    private bool SettleRun()
    {
        Hold(HeldPeriods);
        if (_runsInLock == 0 || !IsFrame(0))
        {
            (_runsInLock, _carrier) = (0, 0);
            if (!Search())
            {
                return false;
            }
        }

        for (_framesLeft = 1; _framesLeft < LongestRun && IsFrame(_framesLeft * _period);)
        {
            _framesLeft++;
        }

        SettleSlot();
        SettleCarrier();
        if (_window.SamplesPerSymbol > 1)
        {
            SettleSamplingPhase();
        }

        SettleFirstTap();
        _runsInLock++;
        return true;
    }

    private void Hold(int periods) => _window.Slide(_start - (_period * Step), periods * _period);

    private bool Search()
    {
        for (; ; _start += _period * Step)
        {
            Hold(4);
            if (_start >= _window.End)
            {
                return false;
            }

            int peak = Peak(_period);
            if (IsFrame(peak))
            {
                // This may be only the first slots of a frame, which then starts later. The search stops short of the next frame.
                _start += peak * Step;
                Hold(4);
                _start += Peak(_period - (3 * _correlator.Slot / 2)) * Step;
                Hold(HeldPeriods);
                return true;
            }
        }
    }

    private int Peak(int shifts)
    {
        _window.Sample(_start + (_prefix * Step), ClockError, _scanned);
        _correlator.Scan(_scanned, _sums);
        (int peak, double highest) = (0, 0);
        for (int shift = 0; shift < shifts; shift++)
        {
            double power = (_sums[shift] * Complex.Conjugate(_sums[shift])).Real;
            (peak, highest) = power > highest ? (shift, power) : (peak, highest);
        }

        return peak;
    }

    /// <summary>A tone or a DC offset correlates too, but just as well ahead of the pilots.</summary>
    private bool IsFrame(int shift) => Correlation(shift).Magnitude is var strength
        && strength > _correlator.Threshold * _window.Power(_start + (shift * Step), _period)
        && strength > 1.5 * Correlation(shift - _taps).Magnitude;

    /// <summary>A frame that is a slot off still shows all its pilots but one.</summary>
    private void SettleSlot()
    {
        (int best, double highest) = (0, Strength(0) * (_runsInLock > 0 ? SlotMargin : 1));
        int reach = Math.Min(8, _period / _correlator.Slot / 2) * _correlator.Slot;
        for (int shift = -reach; shift <= reach; shift += _correlator.Slot)
        {
            (best, highest) = Strength(shift) is var strength && strength > highest ? (shift, strength) : (best, highest);
        }

        _start += best * Step;
    }

    /// <summary>Doppler turns the correlation too, but averages out over many frames.</summary>
    private void SettleCarrier()
    {
        _carrier *= CarrierMemory;
        for (int frame = 0; frame < _framesLeft; frame++)
        {
            _carrier += Correlation(frame * _period);
        }

        CarrierOffset = _carrier.Phase / Math.Tau / _correlator.Slot;
        Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * CarrierOffset);
        for (int n = 0; n < _rotation.Length; n++)
        {
            _rotation[n] = n == 0 ? 1 : _rotation[n - 1] * turn;
        }
    }

    private void SettleSamplingPhase()
    {
        (double best, double least) = (0, Misfit(0));
        for (double shift = -_taps; _runsInLock == 0 && shift <= _taps; shift += 0.125)
        {
            Try(shift);
        }

        for (double stride = 0.25; stride > 1.0 / 256; stride /= 2)
        {
            double centre = best;
            Try(centre - stride);
            Try(centre + stride);
        }

        // The shift holds at the middle of the run, so a new clock pivots about it.
        double half = 0.5 * _framesLeft * _period, middle = _start + ((best + half) * Step);
        if (_runsInLock > 0)
        {
            double gain = Math.Max(LeastClockGain, 1.0 / _runsInLock);
            ClockError = Math.Clamp(ClockError + (gain * best / (LongestRun * _period)), -LargestClockError, LargestClockError);
        }

        _start = middle - (half * Step);

        void Try(double shift) => (best, least) = Misfit(shift) is var misfit && misfit < least ? (shift, misfit) : (best, least);
    }

    /// <summary>A channel shorter than L fits at several starts. A new lock takes the latest, and an old one stays put.</summary>
    private void SettleFirstTap()
    {
        double margin = 0.1 + (0.7 / Math.Sqrt(_framesLeft)), here = Misfit(0);
        (int latest, double least) = (0, double.PositiveInfinity);
        for (int shift = -_taps; shift <= _taps; shift++)
        {
            double misfit = Misfit(shift);
            least = Math.Min(least, misfit);
            latest = misfit <= least + margin ? shift : latest;
        }

        _start += _runsInLock > 0 && here <= least + margin ? 0 : latest * Step;
    }

    /// <summary>Any error of timing leaks payload onto the pilots' samples. With none of those spare, only their strength is left to judge by.</summary>
    private double Misfit(double shift)
    {
        if (_fit is null)
        {
            return -20 * Math.Log(Strength(shift));
        }

        double sum = 0;
        for (int frame = 0; frame < _framesLeft; frame++)
        {
            Probe(shift + (frame * _period));
            foreach ((int first, int count) in _observed)
            {
                Derotate(_probe, first, count, 1);
            }

            (double residual, double energy) = _fit.Fit(_probe);
            sum += energy > 0 ? Math.Log((residual / energy) + ResidualFloor) : 0;
        }

        return sum / _framesLeft;
    }

    private double Strength(double shift)
    {
        double sum = 0;
        for (int frame = 0; frame < _framesLeft; frame++)
        {
            sum += Correlation(shift + (frame * _period)).Magnitude;
        }

        return sum;
    }

    private Complex Correlation(double shift)
    {
        Probe(shift);
        return _correlator.Correlate(_probe);
    }

    private void Probe(double shift)
    {
        foreach ((int first, int count) in _observed)
        {
            _window.Sample(_start + ((shift + _prefix + first) * Step), ClockError, _probe.AsSpan(2 * first, 2 * count));
        }
    }

    private void Derotate(Span<float> samples, int first, int count, Complex phase)
    {
        for (int n = first; n < first + count; n++)
        {
            Complex value = new Complex(samples[2 * n], samples[(2 * n) + 1]) * _rotation[n] * phase;
            (samples[2 * n], samples[(2 * n) + 1]) = ((float)value.Real, (float)value.Imaginary);
        }
    }
}
