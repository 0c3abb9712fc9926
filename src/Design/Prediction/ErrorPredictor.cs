using MathNet.Numerics.LinearAlgebra;

namespace Zpdi.Design;

/// <summary>Computes error budgets for one channel. It remembers how the channel fits each basis, since a search asks again and again.</summary>
internal sealed class ErrorPredictor(ChannelStatistics channel, int frameLength, double snrDb)
{
    /// <summary>A component whose payload, were it all noise, would add less than this share to the error is not followed into the leakage.</summary>
    private const double Negligible = 1e-4;

    private readonly ChannelComponent[] _components = ChannelComponent.Of(channel, frameLength);
    private readonly double _noiseVariance = Decibels.NoiseVariance(snrDb);
    private readonly Dictionary<(Basis, Complex[]), Fit> _fits = [];

    public (double Noise, double Mismatch, double Leakage) Predict(Analysis analysis)
    {
        // In orthonormal coordinates, the error of the coefficients is the error of the channel.
        (Frame frame, int order) = (analysis.Frame, analysis.Basis.Order);
        Matrix<Complex> triangle = analysis.Basis.Factors.Triangle;
        (int[] Samples, Complex[][] Rows)[] taps = [.. analysis.Weights.SelectMany(block => Enumerable.Range(0, block.Matrix.RowCount / order)
            .Select(tap => (block.Samples, (triangle * block.Matrix.SubMatrix(tap * order, order, 0, block.Samples.Length)).ToRowArrays())))];

        double noiseGain = taps.Sum(tap => tap.Rows.Sum(row => row.Energy())), noise = _noiseVariance * noiseGain;
        double mismatch = _components.GroupBy(component => component.Taps).Sum(scatterer => Mismatch(analysis, taps, [.. scatterer]));
        double leakage = 0;
        var response = new CellResponse(frame, payloadOnly: true);
        foreach (ChannelComponent component in _components.Where(component => component.Power * noiseGain > Negligible * (noise + mismatch)
            && (!analysis.Facts.DisjointSupport || component.Taps.Any(tap => (uint)tap.Tap >= taps.Length))))
        {
            foreach ((int[] samples, Complex[] row) in taps.SelectMany(tap => tap.Rows.Select(row => (tap.Samples, row))))
            {
                component.Observe(response, samples, row);
                response.Drain((_, value) => leakage += value.Energy());
            }
        }

        double scale = 1.0 / frame.Length / taps.Length;
        return (noise * scale, mismatch * scale, leakage * scale);
    }

    /// <summary>The error without noise or payload, over components that differ only in shape.</summary>
    private double Mismatch(Analysis analysis, (int[] Samples, Complex[][] Rows)[] taps, ChannelComponent[] components)
    {
        (int Tap, double Gain)[] gains = components[0].Taps;
        Fit[] fits = [.. components.Select(component => FitOf(analysis, component.Shape))];
        double sum = fits.Sum(fit => gains.Sum(tap => tap.Gain * tap.Gain * ((uint)tap.Tap < taps.Length ? fit.Outside : fit.Outside + fit.Inside.Energy())));
        for (int tap = 0; tap < taps.Length; tap++)
        {
            (int[] samples, Complex[][] rows) = taps[tap];
            Complex[] echo = [.. samples.Select(n => components[0].PilotEcho(analysis.Frame, n))], received = new Complex[samples.Length];
            double gain = Array.Find(gains, own => own.Tap == tap).Gain;
            foreach ((ChannelComponent component, Fit fit) in components.Zip(fits, (component, fit) => (component, fit)))
            {
                for (int i = 0; i < samples.Length; i++)
                {
                    received[i] = echo[i] * component.Shape[samples[i]];
                }

                sum += rows.Select((row, q) => row.Dot(received) - (gain * fit.Inside[q])).Energy();
            }
        }

        return sum;
    }

    private Fit FitOf(Analysis analysis, Complex[] shape)
    {
        if (!_fits.TryGetValue((analysis.Layout.Basis, shape), out Fit? fit))
        {
            Complex[] inside = analysis.Basis.Factors.Orthonormal.ConjugateTransposeThisAndMultiply(CreateVector.Dense(shape)).ToArray();
            _fits[(analysis.Layout.Basis, shape)] = fit = new(inside, Math.Max(0, shape.Energy() - inside.Energy()));
        }

        return fit;
    }

    /// <summary>A shape's orthonormal coordinates in a basis, and the energy that lies outside it.</summary>
    private sealed record Fit(Complex[] Inside, double Outside);
}
