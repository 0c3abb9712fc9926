using Zpdi.Design;
using Zpdi.Receiver;

namespace Zpdi.Recordings;

/// <summary>
/// Finds and follows frames by their pilots alone. It settles a run of back-to-back frames at a time, since in
/// one frame a fade can hide the first tap or the first slot. Positions are in samples and shifts in symbols.
/// </summary>
internal sealed class Synchronizer
{
    private const double LeastClockGain = 0.1;
    private const double LargestClockError = 1e-4;
    private const int ClockGuesses = 10;

    /// <summary>A residual this many times the usual one shows that samples were dropped or put in.</summary>
    private const double Jump = 8;

    private readonly SampleWindow _window;
    private readonly FrameRun _run;
    private readonly Cue _cue;
    private readonly int _taps;

    /// <summary>Where the last frame that was handed over starts.</summary>
    private double _last = double.NegativeInfinity;
    private double _usualResidual;
    private int _runsInLock, _clockUpdates;

    /// <summary>The longest run that the clock has been guessed from. Two frames are too few to tell.</summary>
    private int _framesGuessedFrom = 2;

    /// <exception cref="ArgumentException">The layout's pilots do not give its frames away.</exception>
    public Synchronizer(SampleWindow window, Frame frame, int prefix, PilotFit? fit)
    {
        (_window, _taps) = (window, frame.Layout.Taps);
        _run = new(window, frame.Length, prefix) { Start = window.End - (_taps * window.SamplesPerSymbol) };
        _cue = SlotCue.For(_run, frame, fit) as Cue ?? GuardCue.For(_run, frame)
            ?? throw new ArgumentException("Finding frames needs strong pilots that repeat in time, or more pilot and guard cells than this layout has. Give the offset of the first frame.");
    }

    public double CarrierOffset => _run.CarrierOffset;

    public double ClockError => _run.ClockError;

    /// <summary>The symbols by which a frame may seem to overhang the recording, as the channel's delay is unknown.</summary>
    public int Slack => _taps;

    /// <summary>Fills the next frame and returns the start of its prefix; null at the end of the recording.</summary>
    public double? Next(Span<float> samples)
    {
        if (_run.Frames == 0)
        {
            if (!KeepsLock() && !Acquire())
            {
                return null;
            }

            Settle();
        }

        _last = _run.Start;
        _run.Take(samples);
        return _last;
    }

    private bool Continues(int frame) => _cue.Shows(frame) && (_runsInLock == 0 || _cue.Fit(frame * _run.Period).Residual <= Jump * _usualResidual);

    /// <summary>Whether the run starts more than so many periods after the last frame that was handed over.</summary>
    private bool IsPast(double periods) => _run.Start - (periods * _run.Period * _run.Step) > _last;

    private bool KeepsLock()
    {
        _run.Hold();
        if (_runsInLock == 0 || !Continues(0))
        {
            return false;
        }

        CountFrames();
        return _cue.Confirm();
    }

    private bool Acquire()
    {
        _runsInLock = 0;
        for (double from = _run.Start; from < _window.End; from += _run.Period * _run.Step)
        {
            _run.Start = from;
            _run.Hold();
            if (_cue.Find() && Align(from))
            {
                return true;
            }
        }

        (_run.Start, _run.Frames) = (_window.End, 0);
        return false;
    }

    /// <summary>Brings a run from near some frame to the first new one. It is false if there is none.</summary>
    private bool Align(double searched)
    {
        CountFrames();
        _cue.SettleCarrier(fresh: true);
        _run.Move(_cue.BestShift(0, _taps, _run.IsOversampled ? 0.125 : 1));
        _cue.SettleCoarsely();
        while (_run.Start > searched - (_run.Period * _run.Step) && IsPast(1.99) && _cue.Shows(-1))
        {
            _run.Move(-_run.Period);
        }

        for (int skipped = 0; skipped < 3 && !IsPast(0.25); skipped++)
        {
            _run.Move(_run.Period);
        }

        // A second look at the slots, now at the right frames, ends the run ahead of any gap.
        CountFrames();
        _cue.Confirm();
        return IsPast(0.25) && _cue.Shows(0);
    }

    private void CountFrames()
    {
        for (_run.Frames = 1; _run.Frames < _run.MostFrames && Continues(_run.Frames);)
        {
            _run.Frames++;
        }
    }

    private void Settle()
    {
        _cue.SettleCarrier(fresh: _runsInLock == 0);
        if (_run.IsOversampled)
        {
            SettleSamplingPhase();
        }

        SettleFirstTap();
        _usualResidual = 0;
        for (int frame = 0; frame < _run.Frames; frame++)
        {
            (double residual, double energy) = _cue.Fit(frame * _run.Period);
            _usualResidual += (residual + (Cue.ResidualFloor * energy)) / _run.Frames;
        }

        _runsInLock++;
    }

    private void SettleSamplingPhase()
    {
        if (_runsInLock == 0)
        {
            _run.Move(_cue.BestShift(0, _taps, 0.125));
        }

        if (_clockUpdates == 0 && _run.Frames > _framesGuessedFrom)
        {
            _framesGuessedFrom = _run.Frames;
            GuessClock();
        }

        double best = 0;
        for (double stride = 0.25; stride > 1.0 / 256; stride /= 2)
        {
            best = _cue.BestShift(best, stride, stride);
        }

        _run.Move(best);
        if (_runsInLock > 0)
        {
            double gain = Math.Max(LeastClockGain, 1.0 / ++_clockUpdates);
            SetClock(ClockError + (gain * best / (_run.MostFrames * _run.Period)));
        }
    }

    /// <summary>A poor clock drifts by a symbol within one run, which is too far for the runs to follow until it is roughly known.</summary>
    private void GuessClock()
    {
        (double start, double clock) = (_run.Start, ClockError);
        (double Start, double Clock, double Misfit) best = (start, clock, _cue.Misfit(_cue.BestShift(0, 0.125, 0.0625)) - _cue.Scatter);
        for (int step = -ClockGuesses; step <= ClockGuesses; step++)
        {
            (_run.Start, _run.ClockError) = (start, clock);
            SetClock(step * LargestClockError / ClockGuesses);
            _run.Move(_cue.BestShift(0, 0.75, 0.125));
            best = _cue.Misfit(0) is var misfit && misfit < best.Misfit ? (_run.Start, ClockError, misfit) : best;
        }

        (_run.Start, _run.ClockError) = (best.Start, best.Clock);
    }

    /// <summary>The timing holds at the middle of the run, so a new clock pivots about it.</summary>
    private void SetClock(double error)
    {
        double half = 0.5 * _run.Frames * _run.Period;
        _run.Move(half);
        _run.ClockError = Math.Clamp(error, -LargestClockError, LargestClockError);
        _run.Move(-half);
    }

    /// <summary>A channel shorter than L fits at several starts. A new lock takes the latest, and an old one stays put.</summary>
    private void SettleFirstTap()
    {
        double margin = _cue.Scatter * (0.15 + (1 / Math.Sqrt(_run.Frames))), here = _cue.Misfit(0);
        (int latest, double least) = (0, double.PositiveInfinity);
        for (int shift = -_taps; shift <= _taps; shift++)
        {
            double misfit = _cue.Misfit(shift);
            least = Math.Min(least, misfit);
            latest = misfit <= least + margin ? shift : latest;
        }

        _run.Move(_runsInLock > 0 && here <= least + margin ? 0 : latest);
    }
}
