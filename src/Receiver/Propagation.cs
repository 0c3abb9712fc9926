using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>The <c>zpdi-ep</c> receiver: expectation propagation, and fits of the channel to its soft decisions for as long as they gain.</summary>
internal sealed class Propagation(IChannelEstimator estimator, Modem modem, Detector detector, PilotEstimate declared)
{
    private const int LeastRefinements = 2, MostRefinements = 8;

    /// <summary>A refinement has gained if it leaves at most this share of the residual before it.</summary>
    private const double Gain = 0.9;

    private readonly PilotEstimate? _smooth = PilotEstimates.Smooth(estimator);
    private readonly DataAidedFit _fit = DataAidedFit.Widened(modem);
    private readonly Complex[] _other = new Complex[estimator.Taps * estimator.FrameLength];

    public void Receive(ReadOnlySpan<Complex> received, double noiseVariance, Span<Complex> channel, Span<byte> bits)
    {
        double residual = Start(declared, received, noiseVariance, channel, bits);
        if (_smooth is not null && Start(_smooth, received, noiseVariance, _other, bits) is var smoothed && smoothed < residual)
        {
            residual = smoothed;
            _other.CopyTo(channel);
        }

        // From here on the residual stands for the noise, as it holds what is left of the channel's error too.
        double before = double.PositiveInfinity;
        for (int round = 1; ; round++)
        {
            bool last = round == MostRefinements || (round >= LeastRefinements && !(residual < Gain * before));
            detector.Propagate(received, channel, residual, bits, last ? Detector.FullPasses : Detector.RoughPasses);
            if (last)
            {
                return;
            }

            (before, residual) = (residual, Refit(received, channel));
        }
    }

    private double Start(PilotEstimate estimate, ReadOnlySpan<Complex> received, double noiseVariance, Span<Complex> channel, Span<byte> bits)
    {
        // Propagation trusts its noise level, so the channel's own error is counted in.
        estimate(received, noiseVariance, channel);
        detector.Propagate(received, channel, noiseVariance * (1 + (estimator.Taps * (estimator.Facts.NoiseGain ?? 0))), bits, Detector.RoughPasses);
        return Refit(received, channel);
    }

    private double Refit(ReadOnlySpan<Complex> received, Span<Complex> channel) => _fit.Fit(received, detector.BelievedSignal(), detector.BeliefVariance, channel);
}
