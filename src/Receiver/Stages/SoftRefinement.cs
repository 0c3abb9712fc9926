namespace Zpdi.Receiver;

/// <summary>
/// Fits the channel to soft decisions, for as long as that gains. From the first fit on, its residual stands for the noise, as it
/// holds what is left of the channel's error too.
/// </summary>
internal sealed class SoftRefinement : IStage
{
    private const int MostFits = 8;

    /// <summary>A fit has gained if it leaves at most this share of the residual before it.</summary>
    private const double Gain = 0.9;

    private readonly Reception _reception;
    private readonly PropagatingDetection _detection;
    private readonly PilotStage? _otherStart;
    private readonly DataAidedFit _fit;
    private readonly ChannelGains _channel;
    private readonly ChannelGains? _otherChannel;

    /// <summary>It starts from the estimate at hand, and on a periodic basis from a smooth one too.</summary>
    public SoftRefinement(Reception reception)
    {
        _reception = reception;
        _detection = new PropagatingDetection(reception, Detector.RoughPasses);
        _fit = new(reception.Modem, reception.Fits.Widened);
        _channel = reception.NewChannel(reception.LayoutTaps);
        if (PilotEstimates.Smooth(reception.Fits) is { } smooth)
        {
            _otherStart = new PilotStage(reception, smooth);
            _otherChannel = reception.NewChannel(reception.LayoutTaps);
        }
    }

    public void Run()
    {
        double residual = Refit(_channel);
        if (_otherStart is not null && _otherChannel is not null)
        {
            _otherStart.Run();
            if (!(Refit(_otherChannel) < residual))
            {
                _reception.SetEstimate(_channel, residual);
            }
        }

        for (int fits = 2; fits <= MostFits; fits++)
        {
            double before = _reception.Disturbance;
            if (!(Refit(_channel) < Gain * before))
            {
                return;
            }
        }
    }

    private double Refit(ChannelGains channel)
    {
        _detection.Run();
        Detector detector = _reception.Detector;
        double residual = _fit.Fit(_reception.Received, detector.BelievedSignal(), detector.BeliefVariance, channel.Gains);
        _reception.SetEstimate(channel, residual);
        return residual;
    }
}
