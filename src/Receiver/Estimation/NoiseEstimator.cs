using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>
/// Estimates the noise variance from one frame: from what the pilots' fit leaves over, or, where that is
/// too little (as at Q = M) or holds payload, from what a fit to the detected frame leaves over.
/// </summary>
public sealed class NoiseEstimator
{
    /// <summary>With fewer spare observations, the pilots' residual scatters too widely.</summary>
    private const int LeastSpare = 12;

    private readonly Modem _modem;
    private readonly PilotEstimate _estimate;
    private readonly Complex[] _channel;
    private readonly int[] _observed;
    private readonly int _spare;
    private readonly (Detector Detector, DataAidedFit Fit, byte[] Bits)? _dataAided;

    /// <summary>Sets up for the frames of one layout. It allocates nothing per frame, and serves one thread at a time.</summary>
    /// <exception cref="ArgumentException">The layout leaves no residual, and is too large for a data-aided fit.</exception>
    public NoiseEstimator(IChannelEstimator estimator, Modulation modulation = Modulation.Qpsk)
    {
        _modem = new(estimator.Layout, modulation);
        _estimate = PilotEstimates.From(estimator);
        _channel = new Complex[estimator.Taps * estimator.FrameLength];
        _observed = [.. _modem.Frame.ObservedSamples];
        _spare = _observed.Length - (estimator.Taps * estimator.Order);
        if (_spare < LeastSpare || !estimator.Facts.DisjointSupport)
        {
            _dataAided = (new(_modem, 0, estimator.Taps), new(_modem), new byte[_modem.BitsPerFrame]);
        }
    }

    /// <summary>The variance of the noise on a frame of N samples. A channel outside the basis counts as noise too.</summary>
    public double Estimate(ReadOnlySpan<Complex> received)
    {
        _estimate(received, 0, _channel);
        double power = Power.Sum(received) / received.Length;
        return Math.Max(_dataAided is null ? FromPilots(received) : FromDecisions(received, power), (1e-12 * power) + 1e-150);
    }

    private double FromPilots(ReadOnlySpan<Complex> received)
    {
        double sum = 0;
        foreach (int n in _observed)
        {
            Complex residual = received[n];
            for (int tap = 0; tap < _modem.Frame.Layout.Taps; tap++)
            {
                residual -= _channel[(tap * received.Length) + n] * _modem.ValueAt(_modem.PilotSignal, n - tap);
            }

            sum += Power.Of(residual);
        }

        return sum / _spare;
    }

    private double FromDecisions(ReadOnlySpan<Complex> received, double power)
    {
        (Detector detector, DataAidedFit fit, byte[] bits) = _dataAided.GetValueOrDefault();
        double variance = 0.03 * power;
        for (int round = 0; round < 2; round++)
        {
            detector.Lmmse(received, _channel, variance, bits);
            variance = fit.Fit(received, detector.BelievedSignal(), 0, _channel);
        }

        return variance;
    }
}
