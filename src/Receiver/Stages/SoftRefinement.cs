using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>
/// Fits the channel to soft decisions, for as long as that gains, and on more taps where the residual shows them. From the
/// first fit on, the residual stands for the noise, as it holds what is left of the channel's error too.
/// </summary>
internal sealed class SoftRefinement : IStage
{
    private const int MostFits = 24;

    /// <summary>A fit has gained if it leaves at most this share of the residual before it. A suspicious one gets more patience.</summary>
    private const double Gain = 0.9, SlowGain = 0.96;

    /// <summary>A residual this many times the noise is searched for taps at once. Any other is searched before the end.</summary>
    private const double Suspicious = 1.5;

    /// <summary>How much of the noise that the beliefs absorb is given back. All of it would feed on itself at a low SNR.</summary>
    private const double Restored = 0.6;

    /// <summary>Factors on the final variances, from simulations of every waveform: on any frame, and on one whose residual is not noise.</summary>
    private const double UsualFlattery = 1.15, StuckFlattery = 2.1;

    /// <summary>No fit is taken to follow more than this share of its own samples' noise.</summary>
    private const double MostLeverage = 0.5;

    private readonly Reception _reception;
    private readonly PropagatingDetection _detection;
    private readonly MeasuringDetection _measuring;
    private readonly DataAidedFit _fit;
    private readonly ExtraTaps _taps;
    private readonly ChannelGains _channel;
    private readonly (PilotStage Start, ChannelGains Channel)? _smooth;

    /// <summary>It starts from the estimate at hand, and on a periodic basis from a smooth one too.</summary>
    public SoftRefinement(Reception reception)
    {
        _reception = reception;
        _detection = new(reception, Passes.Rough);
        _measuring = new(reception);
        _taps = new(reception, reception.Fits.Widened);
        _fit = new(reception.Modem, reception.Fits.Widened, _taps.MostTaps);
        _channel = reception.NewChannel(reception.LayoutTaps);
        if (PilotEstimates.Smooth(reception.Fits) is { } smooth)
        {
            _smooth = (new(reception, smooth), reception.NewChannel(reception.LayoutTaps));
        }
    }

    public void Run()
    {
        _taps.Reset();
        double residual = FirstFit(_channel);
        if (_smooth is var (start, channel))
        {
            start.Run();
            if (!(FirstFit(channel) < residual))
            {
                _reception.SetEstimate(_channel, residual);
            }
        }

        for (int fits = 2; fits <= MostFits; fits++)
        {
            double before = _reception.Disturbance;
            _detection.Run();
            Detector detector = _reception.Detector;
            ReadOnlySpan<Complex> signal = detector.BelievedSignal();
            residual = Fit(signal, detector, _taps.Channel ?? _channel);
            bool suspicious = residual > Suspicious * _reception.NoiseVariance;
            bool gained = residual < (suspicious ? SlowGain : Gain) * before;
            if ((suspicious || !gained) && _taps.Grow(_fit.Residual, signal))
            {
                Fit(signal, detector, _taps.Channel ?? _channel);
            }
            else if (!gained)
            {
                break;
            }
        }

        _reception.Flattery = Flattery();
    }

    /// <summary>
    /// A channel that is fitted to decisions bears them out, right or wrong. It follows a share h of the noise, so
    /// symbols scatter (1 − h)² as widely as they would about a channel that had not seen them.
    /// </summary>
    private double Flattery()
    {
        double leverage = Math.Min(MostLeverage, _taps.Lags.Length * _reception.Fits.Widened.Order / (double)_reception.Received.Length);
        double notNoise = _reception.Disturbance > _reception.NoiseVariance ? 1 - (_reception.NoiseVariance / _reception.Disturbance) : 0;
        return UsualFlattery * double.Lerp(1, StuckFlattery, notNoise) / ((1 - leverage) * (1 - leverage));
    }

    /// <summary>Propagation that trusted a pilot estimate too far would not recover, so a very low disturbance is measured first.</summary>
    private double FirstFit(ChannelGains channel)
    {
        if (_reception.Disturbance < MeasuringDetection.FirstDoubt * _reception.ReceivedPower)
        {
            _measuring.Run();
            _reception.SetEstimate(_reception.Channel, Math.Min(_measuring.Level, MeasuringDetection.FirstDoubt * _reception.ReceivedPower));
        }

        _detection.Run();
        return Fit(_reception.Detector.BelievedSignal(), _reception.Detector, channel);
    }

    private double Fit(ReadOnlySpan<Complex> signal, Detector detector, ChannelGains channel)
    {
        double residual = _fit.Fit(_reception.Received, signal, detector.BeliefVariance, _taps.Lags, channel) / (1 - (Restored * detector.AbsorbedShare));
        _reception.SetEstimate(channel, residual);
        return residual;
    }
}
