using System.Numerics;
using Zpdi.Design;
using Zpdi.Receiver;

namespace Zpdi.Recordings;

/// <summary>
/// For pilots that repeat in time, as in OTFS or a single carrier's train. It correlates each pilot sample with the one a slot
/// later, over all taps. The channel's phase cancels, so the magnitude shows a frame and the angle shows its carrier offset.
/// </summary>
internal sealed class SlotCue : Cue
{
    private const double CarrierMemory = 0.9;

    private const int MostAside = 256;

    /// <summary>The pilots must pass the threshold by this factor on a still channel, to leave room for fading and noise.</summary>
    private const double Headroom = 1.1;

    /// <summary>A frame that is expected needs only this share of the threshold, as there is one place to be wrong about and not thousands.</summary>
    private const double ExpectedShare = 0.6;

    /// <summary>Weighs the likeness of a pair of slots against a misfit, which rests on more samples.</summary>
    private const double PairWeight = 0.3;

    /// <summary>The misfit that a correlation of full strength stands for, where there is no fit.</summary>
    private const double StrengthWeight = 8;

    /// <summary>A slot with less than this share of the frame's power may be silence.</summary>
    private const double FaintSlot = 0.3;

    private readonly PilotFit? _fit;
    private readonly (int Sample, Complex Turn)[] _pairs;
    private readonly (int First, int Count)[] _observed;
    private readonly float[] _scanned;
    private readonly Complex[] _sums;
    private readonly int _taps, _slot;

    /// <summary>The symbols after which the pilots' places repeat: a slot, or the stride of pilots that are evenly spread over it.</summary>
    private readonly int _repeat;

    /// <summary>The shift within a slot at which the pilots look least like themselves.</summary>
    private readonly int _aside;

    /// <summary>For each unit of received power: the magnitude on a still channel, and one that shows a frame.</summary>
    private readonly double _strength, _threshold;
    private Complex _carrier;

    private SlotCue(FrameRun run, Frame frame, PilotFit? fit, int slot, int repeat, int[] firsts, double strength, double threshold)
        : base(run, repeat, reach: run.Period % repeat == 0 ? 0 : (run.Period / repeat) - 1)
    {
        (_fit, _slot, _repeat, _taps, _strength, _threshold) = (fit, slot, repeat, frame.Layout.Taps, strength, threshold);
        _pairs = [.. firsts.Select(n => (n, Complex.FromPolarCoordinates(1, frame.PilotSignal[n].Phase - frame.PilotSignal[n + slot].Phase)))];
        _aside = Enumerable.Range(1, Math.Min(repeat - 1, MostAside)).DefaultIfEmpty(1).MinBy(shift =>
            firsts.Sum(n => Enumerable.Range(n - shift - _taps + 1, (2 * _taps) - 1).Sum(at => frame.PilotSignal[Cyclic.Wrap(at, frame.Length)].Energy())));
        _observed = [.. frame.ObservedSamples.Index().GroupBy(at => at.Item - at.Index).Select(part => (part.First().Item, part.Count()))];
        (_sums, _scanned) = (new Complex[run.Period + slot + _taps], new float[2 * (run.Period + slot + _taps + frame.Length)]);
    }

    public override double Scatter => 0.7;

    /// <summary>Null if the pilots do not repeat over the frame, or are too weak to stand out.</summary>
    public static SlotCue? For(FrameRun run, Frame frame, PilotFit? fit)
    {
        IReadOnlyList<Complex> pilot = frame.PilotSignal;
        int[] support = frame.PilotSupport;
        int taps = frame.Layout.Taps, slot = frame.Waveform switch
        {
            { HasDopplerAxis: true } => frame.Transform.Stride,
            { CellsAreSamples: true } when support.Length > 1 && 2 * (support[1] - support[0]) * support.Length > frame.Length => support[1] - support[0],
            _ => frame.Length,
        };
        int[] firsts = [.. support.Where(n => n + slot + taps <= frame.Length && pilot[n + slot] != Complex.Zero)];
        int repeat = Enumerable.Range(1, slot).First(shift => shift == slot
            || (slot % shift == 0 && frame.Length % shift == 0 && support.All(n => pilot[(n + shift) % frame.Length] != Complex.Zero)));

        // Unit noise sums to a deviation of √terms; the constant covers the heavy tail of a short sum.
        double threshold = Math.Sqrt(20.0 * taps * firsts.Length) + 10;
        double strength = firsts.Sum(n => pilot[n].Magnitude * pilot[n + slot].Magnitude) / frame.MeanPower;
        return strength >= Headroom * threshold ? new(run, frame, fit, slot, repeat, firsts, strength, threshold) : null;
    }

    public override bool Find()
    {
        Scan();
        for (int first = 0; first < Run.Period; first += _slot)
        {
            if (Peak(first) is var peak && StandsOut(peak, _threshold))
            {
                // This may be only the first slots of a frame, or the last, and with several pilots in a slot only some of those.
                Run.Move(peak);
                Run.Frames = 1;
                SettleCarrier(fresh: true);
                SettleCoarsely();
                Run.Move(-_slot / 2);
                Scan();
                Run.Move(Peak(0));
                SettleCoarsely();
                MoveToOnset();
                return true;
            }
        }

        return false;
    }

    public override bool Shows(int frame) => StandsOut(frame * Run.Period, ExpectedShare * _threshold);

    /// <summary>Doppler turns the correlation too, but averages out over many frames.</summary>
    public override void SettleCarrier(bool fresh)
    {
        Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * _slot * Run.CarrierOffset);
        _carrier *= fresh ? 0 : CarrierMemory;
        for (int frame = 0; frame < Run.Frames; frame++)
        {
            _carrier += turn * Correlation(frame * Run.Period);
        }

        Run.CarrierOffset = _carrier.Phase / Math.Tau / _slot;
    }

    /// <summary>Without a fit, only the pilots' strength is left to judge by.</summary>
    public override (double Residual, double Energy) Fit(double shift)
    {
        if (_fit is not null)
        {
            return _fit.Fit(Run.Probe(shift, _observed));
        }

        double power = Run.Power(shift, Run.Period);
        return (power * Math.Exp(-StrengthWeight * Correlation(shift).Magnitude / (_strength * power)), power);
    }

    /// <summary>A frame that is some slots off still shows pilots. But those of two frames do not join up, or it begins or ends in silence.</summary>
    protected override double Score(int shift)
    {
        ReadOnlySpan<Complex> samples = Run.Probe(shift, _observed);
        double edge = Math.Min(Run.Power(shift, _repeat), Run.Power(shift + Run.Period - _repeat, _repeat)) / (FaintSlot * Run.Power(shift, Run.Period));
        double score = (edge >= 1 || Run.Overhangs(shift) ? 0 : Math.Log(edge > ResidualFloor ? edge : ResidualFloor)) - (_fit is null ? 0 : Misfit(_fit.Fit(samples)));
        for (int pair = 0; pair < _pairs.Length; pair++)
        {
            double energy = 0;
            for (int n = _pairs[pair].Sample; n < _pairs[pair].Sample + _taps; n++)
            {
                energy += samples[n].Energy() + samples[n + _slot].Energy();
            }

            score -= PairWeight * Math.Log(1.1 - (energy > 0 ? 2 * Correlate(samples, pair).Real / energy : 0));
        }

        return score;
    }

    /// <summary>Where the prefix is whole slots long, or absent, the pilots run on unbroken. Only the rise from silence then shows where a frame starts.</summary>
    private void MoveToOnset()
    {
        (int best, double steepest) = (0, 0);
        for (int shift = _repeat - Run.Period; Run.Period % _repeat == 0 && shift < Run.Period; shift += _repeat)
        {
            (double after, double mean) = (Run.Power(shift, _repeat), Run.Power(shift, Run.Period));
            double rise = after / (Run.Power(shift - _repeat, _repeat) + (ResidualFloor * mean));
            (best, steepest) = rise > steepest && after > FaintSlot * mean ? (shift, rise) : (best, steepest);
        }

        Run.Move(best);
    }

    /// <summary>A tone or a DC offset correlates too, but just as well beside the pilots.</summary>
    private bool StandsOut(int shift, double threshold) =>
        Correlation(shift).Magnitude is var strength && strength > threshold * Run.Power(shift, Run.Period) && strength > 1.5 * Correlation(shift - _aside).Magnitude;

    private Complex Correlation(double shift)
    {
        ReadOnlySpan<Complex> samples = Run.Probe(shift, _observed);
        Complex sum = 0;
        for (int pair = 0; pair < _pairs.Length; pair++)
        {
            sum += Correlate(samples, pair);
        }

        return sum;
    }

    private Complex Correlate(ReadOnlySpan<Complex> samples, int pair)
    {
        ((int first, Complex turn), Complex sum) = (_pairs[pair], Complex.Zero);
        for (int n = first; n < first + _taps; n++)
        {
            sum += samples[n + _slot] * samples[n].Conj();
        }

        return sum * turn;
    }

    private int Peak(int first)
    {
        int peak = first;
        for (int shift = first; shift < first + _slot; shift++)
        {
            peak = _sums[shift].Energy() > _sums[peak].Energy() ? shift : peak;
        }

        return peak;
    }

    /// <summary>The correlation at every start at once. The last L − 1 sums are scratch.</summary>
    [MethodImpl(Hot.Path)]
    private void Scan()
    {
        Run.Read(0, _scanned);
        for (int start = 0; start < _sums.Length; start++)
        {
            ReadOnlySpan<float> frame = _scanned.AsSpan(2 * start);
            Complex value = 0;
            foreach ((int n, Complex turn) in _pairs)
            {
                value += new Complex(frame[2 * (n + _slot)], frame[(2 * (n + _slot)) + 1]) * new Complex(frame[2 * n], -frame[(2 * n) + 1]) * turn;
            }

            _sums[start] = value;
            for (int earlier = Math.Max(0, start - _taps + 1); earlier < start; earlier++)
            {
                _sums[earlier] += value;
            }
        }
    }
}
