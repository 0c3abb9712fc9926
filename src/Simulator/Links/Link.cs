using System.Numerics;
using System.Numerics.Tensors;
using Zpdi.Design;
using Zpdi.Receiver;
using Zpdi.Simulator.Channels;

namespace Zpdi.Simulator.Links;

/// <summary>
/// Sends frames over a channel, and lets every receiver try the same ones. It serves one thread
/// at a time, and allocates nothing per frame once each SNR has been seen.
/// </summary>
public sealed class Link
{
    private readonly IChannelEstimator _estimator;
    private readonly LinkSettings _settings;
    private readonly Modem _modem;
    private readonly ChannelDraw _channel;
    private readonly NoiseEstimator? _noise;
    private readonly Attempt[] _receivers;
    private readonly byte[] _bits;
    private readonly byte[] _decided;
    private readonly Complex[] _air;
    private readonly Complex[] _received;
    private readonly int _frameStart;

    /// <summary>Sets up the link of a layout's estimator.</summary>
    /// <exception cref="ArgumentException">A receiver is unknown or does not apply, or a size is past its limit; the message says why.</exception>
    public Link(IChannelEstimator estimator, LinkSettings settings)
    {
        (_estimator, _settings) = (estimator, settings);
        _modem = new(estimator.Layout, settings.Modulation);
        _channel = new(settings.Channel, estimator);
        _noise = settings.EstimateNoise ? new(estimator, settings.Modulation) : null;
        (_bits, _decided) = (new byte[BitsPerFrame], new byte[BitsPerFrame]);
        _frameStart = _channel.FirstTap + _channel.Taps - 1;
        _air = new Complex[_frameStart + estimator.FrameLength - _channel.FirstTap];
        _received = new Complex[estimator.FrameLength];
        _receivers = [.. settings.Receivers.Select(Create)];
        Warnings = _channel.PowerOutside > 0
            ? [FormattableString.Invariant($"{100 * _channel.PowerOutside:G2}% of the channel's power falls outside the layout's {estimator.Taps} taps (it spans taps {_channel.FirstTap} to {_frameStart}). It is simulated in full, so expect an error floor.")]
            : [];
    }

    /// <summary>Detects the current frame into the decided bits, and returns the channel MSE.</summary>
    private delegate double Attempt(double noiseVariance);

    /// <summary>The payload bits in a frame.</summary>
    public int BitsPerFrame => _modem.BitsPerFrame;

    /// <summary>What the user should know about this channel and layout.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Simulates one frame. Its outcome depends only on the settings, its number and the SNR.</summary>
    /// <param name="frame">The frame's number.</param>
    /// <param name="snrDb">Es/N0 of a payload symbol.</param>
    /// <param name="bitErrors">Takes each receiver's bit errors.</param>
    /// <param name="mse">Takes each receiver's ‖G − Ĝ‖²/(NL), over every tap of the true channel.</param>
    public void Run(long frame, double snrDb, Span<long> bitErrors, Span<double> mse)
    {
        double noiseVariance = Math.Pow(10, -snrDb / 10);
        Send(new(_settings.Seed, frame), Math.Sqrt(noiseVariance));
        noiseVariance = _noise?.Estimate(_received) ?? noiseVariance;
        for (int i = 0; i < _receivers.Length; i++)
        {
            mse[i] = _receivers[i](noiseVariance);
            bitErrors[i] = TensorPrimitives.HammingDistance<byte>(_bits, _decided);
        }
    }

    [MethodImpl(Hot.Path)]
    private static void AddEcho(Span<Complex> received, ReadOnlySpan<Complex> gains, ReadOnlySpan<Complex> delayed)
    {
        for (int n = 0; n < received.Length; n++)
        {
            received[n] += gains[n] * delayed[n];
        }
    }

    private void Send(FrameRandom random, double deviation)
    {
        random.FillBits(_bits);

        // Echoes that outlast the prefix bring in the neighbouring frames, for which unit-power noise stands.
        int prefix = _estimator.Taps - 1, length = _received.Length;
        _modem.Modulate(_bits, _air.AsSpan(_frameStart - prefix, prefix + length));
        random.FillGaussian(_air.AsSpan(0, _frameStart - prefix));
        random.FillGaussian(_air.AsSpan(_frameStart + length));
        _channel.Next(ref random);
        random.FillGaussian(_received, deviation);
        for (int lag = _channel.FirstTap; lag <= _frameStart; lag++)
        {
            AddEcho(_received, _channel.Tap(lag), _air.AsSpan(_frameStart - lag, length));
        }
    }

    private Attempt Create(string name) => name switch
    {
        "perfect" or "perfect-ep" => Perfect(propagates: name == "perfect-ep"),
        "genie" => Genie(),
        "wiener" => Wiener(),
        _ => Blind(new(_estimator, _settings.Modulation, name, _settings.StopThreshold)),
    };

    private Attempt Blind(FrameReceiver receiver) => noiseVariance =>
    {
        receiver.Receive(_received, _decided, noiseVariance);
        return Mse(receiver.Channel);
    };

    private Attempt Perfect(bool propagates)
    {
        var detector = new Detector(_modem, _channel.FirstTap, _channel.Taps);
        return noiseVariance =>
        {
            if (propagates)
            {
                detector.Propagate(_received, _channel.Gains, noiseVariance, _decided);
            }
            else
            {
                detector.Lmmse(_received, _channel.Gains, noiseVariance, _decided);
            }

            return 0;
        };
    }

    private Attempt Genie()
    {
        var fit = new DataAidedFit(_modem);
        var detector = new Detector(_modem, 0, _estimator.Taps);
        var estimate = new Complex[_estimator.Taps * _received.Length];
        return noiseVariance =>
        {
            fit.Fit(_received, _air.AsSpan(_frameStart, _received.Length), 0, estimate);
            detector.Lmmse(_received, estimate, noiseVariance, _decided);
            return Mse(estimate);
        };
    }

    private Attempt Wiener()
    {
        ChannelStatistics truth = _settings.Channel.Statistics ?? throw new ArgumentException("wiener does not apply to this channel: it needs the statistics of a fading one.");
        ChannelStatistics assumed = truth with { NormalizedDoppler = truth.NormalizedDoppler * _settings.WienerSpeedFactor };
        PilotEstimate start = PilotEstimates.Wiener(_estimator.Layout, assumed, stepDb: _settings.EstimateNoise ? 2 : 0.01);
        return Blind(new(_estimator, _settings.Modulation, "zpdi", null, start));
    }

    private double Mse(ReadOnlySpan<Complex> estimate)
    {
        ReadOnlySpan<Complex> truth = _channel.Gains;
        int start = -_channel.FirstTap * _received.Length;
        return (Power.Sum(truth[..start]) + Power.OfDifference(estimate, truth.Slice(start, estimate.Length)) + Power.Sum(truth[(start + estimate.Length)..])) / estimate.Length;
    }
}
