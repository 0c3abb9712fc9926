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

    /// <summary>And this share is more than noise is likely to have.</summary>
    private const double Filled = 0.1;

    private readonly RecordingReader _recording;
    private readonly FrontEnd _front;
    private readonly SampleWindow _window;
    private readonly FramesInLine _line;
    private readonly Synchronizer? _synchronizer;
    private readonly PilotFit? _fit;
    private readonly Lazy<NoiseEstimator>? _noise;
    private readonly float[] _samples;
    private readonly Complex[] _wide;
    private readonly int[] _observed;
    private readonly double _sentPower, _pilotEnergy;
    private readonly Timeline _timeline;
    private readonly int _period, _unsent, _echoes;
    private readonly bool _expectsLeadingZeros;
    private bool? _lacksLeadingZeros;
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
        _timeline = options.TimelineOf(frame);
        _echoes = frame.Taps - 1;
        _unsent = options.UnsentOf(_timeline);
        _expectsLeadingZeros = frame.Layout.EffectivePrefix == Prefix.ZeroPadding && _unsent < _timeline.LeadingPrefix;
        if (offset < recording.Position || offset > MaxOffset)
        {
            throw new ArgumentException($"The offset is {offset}; it must be from {recording.Position} to 2^52.");
        }

        _period = _timeline.Duration;
        _front = new(recording, frame, options, options.RemoveDc ?? offset is null);
        RootRaisedCosine? pulse = (options with { SamplesPerSymbol = _front.SamplesPerSymbol }).CreatePulse();
        _window = new(_front.Source, pulse, offset is null ? FrameRun.Capacity(_period) : _period);
        _line = new(
            _front.InSource(offset ?? 0),
            (double)_period * _front.SamplesPerSymbol,
            recording.Gaps.Select(gap => (_front.InSource(gap.Sample), gap.Missing / _front.Step)));
        _fit = fits.Pilots;
        _noise = frame.Layout.Ports == 1 ? new(() => new(estimator, options.Modulation)) : null;
        _synchronizer = offset is null ? new(_window, frame, _timeline, _unsent) : null;
        _samples = new float[2 * frame.Length];
        _wide = new Complex[frame.Length];
        _observed = frame.Echoes.Observed;
        _pilotEnergy = frame.Grid.PilotEnergies.Sum() / frame.Layout.Ports;
        _sentPower = frame.MeanPower;
    }

    /// <summary>The current frame: N samples of interleaved I/Q, without its prefixes and its carrier offset.</summary>
    public ReadOnlySpan<float> Samples => _samples;

    /// <summary>Where its prefix starts, in samples of the recording. With zeros after the frame, it is where the frame does.</summary>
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
        .. _lacksLeadingZeros == true
            ? ["The layout has zeros ahead of each frame, but the first frame has a signal there. If its zeros follow it instead, pass --zeros-after."]
            : Array.Empty<string>(),
        .. _line.Skipped > 0 ? [$"The radio dropped samples, and the frames that this touched are left out: {_line.Skipped} in all."] : Array.Empty<string>(),
    ];

    /// <summary>The recording's samples for each symbol.</summary>
    internal double SamplesPerSymbol => _front.SamplesPerSymbol * _front.Step;

    /// <summary>Carrier offsets this far apart, in cycles per symbol, look the same to the search. It is null at a given offset.</summary>
    internal double? CarrierAmbiguity => _synchronizer?.CarrierAmbiguity;

    internal double? SymbolRateHz => _front.SymbolRateHz;

    /// <summary>Moves to the next whole frame. It is false after the last.</summary>
    public bool Next() => _synchronizer is null ? NextInLine() : NextFound(_synchronizer);

    /// <summary>Es/N0 of the current frame's payload symbols. A channel outside the layout's model counts as noise. It is NaN where the payload of several ports overlaps the pilots.</summary>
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

        if (_noise is null)
        {
            return double.NaN;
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
        if (_window.End <= start + ((_period - _unsent - 1L) * step))
        {
            _cutFrame ??= HoldsSignal(start) ? (long)_front.InRecording(start) : null;
            return false;
        }

        Start = _front.InRecording(start);
        for (int first = 0; first < _timeline.Length; first += _timeline.SymbolLength)
        {
            _window.Sample(start + ((long)(_timeline.TimeOf(first) - _unsent) * step), 0, _samples.AsSpan(2 * first, 2 * _timeline.SymbolLength));
        }

        _lacksLeadingZeros ??= _expectsLeadingZeros && ShareOfPower(start, _timeline.LeadingPrefix) > Filled;
        return true;
    }

    /// <summary>The power of some symbols over that of the current frame.</summary>
    private double ShareOfPower(double start, int symbols)
    {
        float[] values = new float[2 * symbols];
        _window.Sample(start, 0, values);
        return TensorPrimitives.SumOfSquares<float>(values) * (double)_wide.Length / symbols / TensorPrimitives.SumOfSquares<float>(_samples);
    }

    /// <summary>Whether the rest of the recording is more than the last frame's echoes, silence, or less than one of many symbols.</summary>
    private bool HoldsSignal(double start)
    {
        int rest = (int)((_window.End - start - _window.PulseSamples) / _window.SamplesPerSymbol);
        bool isSliver = rest <= _echoes || (_timeline.Symbols > 1 && rest < _timeline.SymbolLength);
        return !isSliver && ShareOfPower(start + (_echoes * _window.SamplesPerSymbol), rest - _echoes) > Silent;
    }

    private bool NextFound(Synchronizer synchronizer)
    {
        while (synchronizer.Next(_samples) is { } start)
        {
            if (start + ((_period - synchronizer.Slack) * (1 + ClockError) * _window.SamplesPerSymbol) > _window.End)
            {
                _cutFrame ??= (long)_front.InRecording(start);
            }
            else if (start + (_timeline.LeadingPrefix * _window.SamplesPerSymbol) >= -synchronizer.Slack * _window.SamplesPerSymbol)
            {
                Start = _front.InRecording(start + (_unsent * _window.SamplesPerSymbol));
                return true;
            }
        }

        return false;
    }
}
