using System.Numerics;
using System.Numerics.Tensors;
using Zpdi.Design;
using Zpdi.Receiver;

namespace Zpdi.Recordings;

/// <summary>Streams the frames of a recording, whatever their payload, in fixed memory and with no allocation per frame.</summary>
public sealed class FrameReader
{
    private const long MaxOffset = 1L << 52;

    /// <summary>This share of a frame's power is less than a fade is likely to leave.</summary>
    private const double Silent = 0.01;

    private readonly RecordingReader _recording;
    private readonly FrontEnd _front;
    private readonly SampleWindow _window;
    private readonly FramesInLine _line;
    private readonly Synchronizer? _synchronizer;
    private readonly PilotFit? _fit;
    private readonly Lazy<NoiseEstimator> _noise;
    private readonly float[] _samples;
    private readonly Complex[] _wide;
    private readonly int[] _observed;
    private readonly double _sentPower, _pilotEnergy;
    private readonly int _prefix;
    private readonly int _period;
    private long? _cutFrame;

    /// <summary>Starts on a recording, which is left open.</summary>
    /// <param name="recording">The samples.</param>
    /// <param name="estimator">The layout's estimator.</param>
    /// <param name="options">The prefix, the oversampling, and what is known of the radio.</param>
    /// <param name="offset">
    /// The sample at which the first prefix starts; frames then lie back to back, and only what the options name is corrected.
    /// Without it they are found and followed.
    /// </param>
    /// <exception cref="InvalidDataException">The recording's sample rate cannot be brought to that of the layout's Mobility.</exception>
    /// <exception cref="ArgumentException">An option is out of range, or frames of this layout cannot be found without an offset.</exception>
    public FrameReader(RecordingReader recording, IChannelEstimator estimator, SignalOptions options, long? offset = null)
    {
        var fits = LayoutFits.Of(estimator);
        Frame frame = fits.Frame;
        _recording = recording;
        Timeline timeline = options.TimelineOf(frame);
        _prefix = timeline.LeadingPrefix;
        if (offset < recording.Position || offset > MaxOffset)
        {
            throw new ArgumentException($"The offset is {offset}; it must be from {recording.Position} to 2^52.");
        }

        _period = timeline.Duration;
        _front = new(recording, frame, options, options.RemoveDc ?? offset is null);
        RootRaisedCosine? pulse = (options with { SamplesPerSymbol = _front.SamplesPerSymbol }).CreatePulse();
        _window = new(_front.Source, pulse, offset is null ? FrameRun.Capacity(_period) : _period);
        _line = new(
            _front.InSource(offset ?? 0),
            (double)_period * _front.SamplesPerSymbol,
            recording.Gaps.Select(gap => (_front.InSource(gap.Sample), gap.Missing / _front.Step)));
        _fit = fits.Pilots;
        _noise = new(() => new(estimator, options.Modulation));
        _synchronizer = offset is null ? new(_window, frame, timeline) : null;
        _samples = new float[2 * frame.Length];
        _wide = new Complex[frame.Length];
        _observed = frame.Echoes.Observed;
        _pilotEnergy = frame.PilotSignal.Energy();
        _sentPower = frame.MeanPower;
    }

    /// <summary>The current frame: N samples of interleaved I/Q, without its prefix and its carrier offset.</summary>
    public ReadOnlySpan<float> Samples => _samples;

    /// <summary>Where its prefix starts, in samples of the recording.</summary>
    public double Start { get; private set; }

    /// <summary>The carrier offset that was removed, in cycles per symbol.</summary>
    public double CarrierOffset => _front.CarrierOffset + (_synchronizer?.CarrierOffset ?? 0);

    /// <summary>By what share the symbols lie further apart than they should: 2e-6 for 2 ppm.</summary>
    public double ClockError => _synchronizer?.ClockError ?? 0;

    /// <summary>What was wrong with the recording, a sentence each. It is complete once <see cref="Next"/> has been false.</summary>
    public IReadOnlyList<string> Damage => _cutFrame is null ? _recording.Damage : [.. _recording.Damage, $"The recording is truncated inside the frame at sample {_cutFrame}."];

    /// <summary>What the user should know, though the recording is whole. It too is complete only at the end.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. _recording.Warnings,
        .. _front.Warnings,
        .. _line.Skipped > 0 ? [$"The radio dropped samples, and the frames that this touched are left out: {_line.Skipped} in all."] : Array.Empty<string>(),
    ];

    /// <summary>The recording's samples for each symbol.</summary>
    internal double SamplesPerSymbol => _front.SamplesPerSymbol * _front.Step;

    /// <summary>Carrier offsets this far apart, in cycles per symbol, look the same to the search. It is null at a given offset.</summary>
    internal double? CarrierAmbiguity => _synchronizer?.CarrierAmbiguity;

    internal double? SymbolRateHz => _front.SymbolRateHz;

    /// <summary>Moves to the next whole frame. It is false after the last.</summary>
    public bool Next() => _synchronizer is null ? NextInLine() : NextFound(_synchronizer);

    /// <summary>Es/N0 of the current frame's payload symbols. A channel outside the layout's model counts as noise.</summary>
    [MethodImpl(Hot.Path)]
    public double EstimateSnrDb()
    {
        if (_fit is not null)
        {
            foreach (int n in _observed)
            {
                _wide[n] = new(_samples[2 * n], _samples[(2 * n) + 1]);
            }

            (double residual, double energy) = _fit.Fit(_wide);
            return Decibels.Of(Math.Max(0, (energy * _fit.Spare / residual) - _observed.Length) / _pilotEnergy);
        }

        TensorPrimitives.ConvertTruncating<float, double>(_samples, _wide.Parts());
        double power = TensorPrimitives.SumOfSquares<float>(_samples) / _wide.Length;
        return Decibels.Of(Math.Max(0, (power / _noise.Value.Estimate(_wide)) - 1) / _sentPower);
    }

    private bool NextInLine()
    {
        int step = _window.SamplesPerSymbol;
        double start = _line.Next();
        _window.Slide(start, _period);
        if (_window.End <= start + ((_period - 1L) * step))
        {
            _cutFrame ??= HoldsSignal(start) ? (long)_front.InRecording(start) : null;
            return false;
        }

        Start = _front.InRecording(start);
        _window.Sample(start + (_prefix * step), 0, _samples);
        return true;
    }

    /// <summary>Whether the rest of the recording is more than the last pulse's tail, or silence after the last frame.</summary>
    private bool HoldsSignal(double start)
    {
        int symbols = (int)Math.Min(_wide.Length, (_window.End - start - _window.PulseSamples) / _window.SamplesPerSymbol);
        if (symbols <= 0)
        {
            return false;
        }

        float[] rest = new float[2 * symbols];
        _window.Sample(start, 0, rest);
        return TensorPrimitives.SumOfSquares<float>(rest) / symbols > Silent * TensorPrimitives.SumOfSquares<float>(_samples) / _wide.Length;
    }

    private bool NextFound(Synchronizer synchronizer)
    {
        while (synchronizer.Next(_samples) is { } start)
        {
            if (start + ((_period - synchronizer.Slack) * (1 + ClockError) * _window.SamplesPerSymbol) > _window.End)
            {
                _cutFrame ??= (long)_front.InRecording(start);
            }
            else if (start >= -synchronizer.Slack * _window.SamplesPerSymbol)
            {
                Start = _front.InRecording(start);
                return true;
            }
        }

        return false;
    }
}
