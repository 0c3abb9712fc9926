using System.Numerics;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Recordings;

/// <summary>What the least-squares fit leaves over on the pilots' samples. It reads no others, so it is cheap enough to try at many timings.</summary>
internal sealed class PilotFit
{
    private readonly IChannelEstimator _estimator;
    private readonly (int Sample, (int Coefficient, float Real, float Imaginary)[] Terms)[] _rows;
    private readonly float[] _coefficients;
    private readonly double _pilotEnergy;
    private readonly int _spare;

    private PilotFit(Frame frame, int spare)
    {
        _estimator = Verdict.Of(frame.Layout with { Wiener = null }).CreateEstimator();
        var basis = BasisFunctions.Of(frame.Layout.Basis, frame.Length);
        _rows = [.. frame.ObservedSamples.Select(n => (n, (
            from tap in Enumerable.Range(0, frame.Layout.Taps)
            let sent = n >= tap ? frame.PilotSignal[n - tap] : frame.PrefixFactor(n - tap) * frame.PilotSignal[frame.Length + n - tap]
            where sent != Complex.Zero
            from q in Enumerable.Range(0, basis.Order)
            let weight = sent * basis[q, n]
            select (2 * ((tap * basis.Order) + q), (float)weight.Real, (float)weight.Imaginary)).ToArray()))];
        (_coefficients, _spare) = (new float[2 * frame.Layout.Taps * basis.Order], spare);
        _pilotEnergy = frame.PilotSignal.Sum(value => value.Magnitude * value.Magnitude);
    }

    /// <summary>Null if payload falls on the pilots' samples, or the fit leaves none of them spare.</summary>
    public static PilotFit? For(Frame frame)
    {
        int spare = frame.ObservedSamples.Count - (frame.Layout.Taps * frame.Layout.Basis.Order);
        return spare > 0 && frame.Layout.Waveform is Otfs or SingleCarrier && Verdict.Of(frame.Layout).Facts is { DisjointSupport: true } ? new(frame, spare) : null;
    }

    public double Snr(ReadOnlySpan<float> samples)
    {
        (double residual, double energy) = Fit(samples);
        double noise = residual / _spare;
        return Math.Max(0, energy - (noise * _rows.Length)) / _pilotEnergy / noise;
    }

    public (double Residual, double Energy) Fit(ReadOnlySpan<float> samples)
    {
        float[] coefficients = _coefficients;
        _estimator.Estimate(samples, coefficients);
        (double residual, double energy) = (0, 0);
        foreach ((int n, var terms) in _rows)
        {
            (float real, float imaginary) = (samples[2 * n], samples[(2 * n) + 1]);
            energy += ((double)real * real) + ((double)imaginary * imaginary);
            foreach (var (at, a, b) in terms)
            {
                real -= (a * coefficients[at]) - (b * coefficients[at + 1]);
                imaginary -= (a * coefficients[at + 1]) + (b * coefficients[at]);
            }

            residual += ((double)real * real) + ((double)imaginary * imaginary);
        }

        return (residual, energy);
    }
}
