using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Zpdi.Receiver;

/// <summary>
/// A receiver that needs no knowledge of the true channel: a pilot-only estimate, detection, and any refinements
/// of the two. It allocates nothing per frame once warm, and serves one thread at a time.
/// </summary>
public sealed partial class FrameReceiver
{
    private readonly IChannelEstimator _estimator;
    private readonly Modem _modem;
    private readonly Detector _detector;
    private readonly PilotEstimate _start;
    private readonly DataAidedFit? _fit;
    private readonly Lazy<NoiseEstimator> _noise;
    private readonly int _refinements;
    private readonly Propagation? _propagation;
    private readonly double? _stopThreshold;
    private Complex[] _channel;
    private Complex[] _previous;

    /// <summary>Sets up a receiver by name.</summary>
    /// <param name="estimator">The layout's estimator.</param>
    /// <param name="modulation">The payload's modulation.</param>
    /// <param name="name">zpdi, ce-bem, raviteja, zpdi-ep, or zpdi-ddN or liuN with N refinements, from 0 to 99.</param>
    /// <param name="stopThreshold">ε_stop: the refinements of zpdi-ddN and liuN end once the channel's mean squared change, relative to its power, is at most this.</param>
    /// <exception cref="ArgumentException">The name is unknown, or that receiver does not apply to the layout; the message says why.</exception>
    public FrameReceiver(IChannelEstimator estimator, Modulation modulation, string name, double? stopThreshold = null)
        : this(estimator, modulation, name, stopThreshold, start: null)
    {
    }

    /// <summary>Sets one up that may start from another estimate than its own.</summary>
    internal FrameReceiver(IChannelEstimator estimator, Modulation modulation, string name, double? stopThreshold, PilotEstimate? start)
    {
        if (Names().Match(name) is not { Success: true } match)
        {
            throw new ArgumentException($"'{name}' is not a receiver. Those that need no true channel are zpdi, zpdi-ddN, zpdi-ep, ce-bem, raviteja and liuN.");
        }

        (_estimator, _stopThreshold) = (estimator, stopThreshold);
        _refinements = match.Groups[1].Success ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
        _modem = new(estimator.Layout, modulation);
        _detector = new(_modem, 0, estimator.Taps);
        _noise = new(() => new(estimator, modulation));
        _channel = new Complex[estimator.Taps * estimator.FrameLength];
        _previous = new Complex[_refinements > 0 ? _channel.Length : 0];
        try
        {
            _fit = _refinements > 0 ? new(_modem) : null;
            _start = start ?? (name == "raviteja" ? PilotEstimates.Threshold(_modem)
                : name.StartsWith("zpdi", StringComparison.Ordinal) ? PilotEstimates.From(estimator)
                : PilotEstimates.LargestCeBasis(estimator));
            _propagation = name == "zpdi-ep" ? new(estimator, _modem, _detector, _start) : null;
        }
        catch (ArgumentException reason)
        {
            throw new ArgumentException($"{name} does not apply to this layout: {reason.Message}", reason);
        }
    }

    /// <summary>The last frame's channel estimate; sample n of tap ℓ is at ℓN + n.</summary>
    public ReadOnlySpan<Complex> Channel => _channel;

    /// <summary>Its equalized payload cells.</summary>
    public ReadOnlySpan<Complex> Symbols => _detector.Symbols;

    /// <summary>The constellation points nearest to them.</summary>
    public ReadOnlySpan<Complex> Decisions => _detector.Decisions;

    /// <summary>Its noise variance, as given or estimated.</summary>
    public double NoiseVariance { get; private set; }

    /// <summary>Receives one frame.</summary>
    /// <param name="received">N samples, prefix removed.</param>
    /// <param name="bits">Takes the payload, one bit in each byte.</param>
    /// <param name="noiseVariance">σ²; estimated from the frame if not given.</param>
    public void Receive(ReadOnlySpan<Complex> received, Span<byte> bits, double? noiseVariance = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, _estimator.FrameLength);
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length, _modem.BitsPerFrame);
        if (noiseVariance is < 0 or double.NaN or double.PositiveInfinity)
        {
            throw new ArgumentOutOfRangeException(nameof(noiseVariance), noiseVariance, "The noise variance must be a finite number, 0 or more.");
        }

        NoiseVariance = noiseVariance ?? _noise.Value.Estimate(received);
        if (_propagation is not null)
        {
            _propagation.Receive(received, NoiseVariance, _channel, bits);
            return;
        }

        _start(received, NoiseVariance, _channel);
        _detector.Lmmse(received, _channel, NoiseVariance, bits);
        for (int round = 0; _fit is not null && round < _refinements; round++)
        {
            (_channel, _previous) = (_previous, _channel);
            _fit.Fit(received, _detector.DecidedSignal(), 0, _channel);
            _detector.Lmmse(received, _channel, NoiseVariance, bits);
            if (_stopThreshold is { } threshold && Power.OfDifference(_channel, _previous) / _estimator.Taps <= threshold * Power.Sum(_channel))
            {
                break;
            }
        }
    }

    /// <summary>ln P(0)/P(1) of each bit of the last frame.</summary>
    public void GetLlrs(Span<double> llrs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, _modem.BitsPerFrame);
        _detector.GetLlrs(llrs);
    }

    [GeneratedRegex(@"^(?:zpdi|ce-bem|raviteja|zpdi-ep|(?:zpdi-dd|liu)([0-9]{1,2}))\z")]
    private static partial Regex Names();
}
