using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>
/// Estimates the noise variance from one frame: from what the pilots' fit leaves over, or, where payload falls on
/// them, from what a fit to the detected frame does. At Q = M the second is a check on the first, which a fast channel can inflate.
/// </summary>
public sealed class NoiseEstimator
{
    private const int DecisionRounds = 2;

    /// <summary>Wrong decisions hide some of the noise, but leave at least this share of it.</summary>
    private const double LeastShown = 0.6;

    private readonly int _length;
    private readonly PilotFit? _pilots;
    private readonly (PilotEstimate Start, Detector Detector, DataAidedFit Fit, Complex[] Channel, byte[] Bits)? _dataAided;

    /// <summary>Sets up for the frames of one layout. It allocates nothing per frame, and serves one thread at a time.</summary>
    /// <exception cref="ArgumentException">The layout leaves no residual, and is too large for a data-aided fit.</exception>
    public NoiseEstimator(IChannelEstimator estimator, Modulation modulation = Modulation.Qpsk)
    {
        var modem = new Modem(estimator.Layout, modulation);
        (_length, _pilots) = (estimator.FrameLength, PilotFit.For(modem.Frame, estimator.Facts));
        if (_pilots is not { IsNarrowed: false })
        {
            _dataAided = (PilotEstimates.Smooth(estimator) ?? PilotEstimates.From(estimator), new(modem, 0, estimator.Taps), DataAidedFit.Widened(modem),
                new Complex[estimator.Taps * _length], new byte[modem.BitsPerFrame]);
        }
    }

    /// <summary>The variance of the noise on a frame of N samples. A channel outside the basis counts as noise too.</summary>
    public double Estimate(ReadOnlySpan<Complex> received)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, _length);
        double power = Power.Sum(received) / _length;
        double fromPilots = _pilots is null ? double.PositiveInfinity : _pilots.Fit(received).Residual / _pilots.Spare;
        double fromDecisions = FromDecisions(received, power);
        return Math.Max(LeastShown * fromPilots > fromDecisions ? fromDecisions : fromPilots, (1e-12 * power) + 1e-150);
    }

    private double FromDecisions(ReadOnlySpan<Complex> received, double power)
    {
        if (_dataAided is not var (start, detector, fit, channel, bits))
        {
            return double.PositiveInfinity;
        }

        double variance = 0.01 * power;
        start(received, variance, channel);
        for (int round = 0; round < DecisionRounds; round++)
        {
            detector.Propagate(received, channel, variance, bits);
            variance = fit.Fit(received, detector.DecidedSignal(), 0, channel);
        }

        return variance;
    }
}
