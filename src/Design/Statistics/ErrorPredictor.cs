using MathNet.Numerics.LinearAlgebra;

namespace Zpdi.Design;

/// <summary>Computes error budgets for one channel. It remembers how the channel fits each basis, since a search asks again and again.</summary>
internal sealed class ErrorPredictor(ChannelStatistics channel, int frameLength, double snrDb)
{
    private readonly ChannelComponent[] _components = ChannelComponent.Of(channel, frameLength);
    private readonly double _noiseVariance = Decibels.NoiseVariance(snrDb);
    private readonly Dictionary<(Basis, Complex[]), Fit> _fits = [];

    public ErrorBudget Predict(Analysis analysis)
    {
        // In orthonormal coordinates, the error of the coefficients is the error of the channel.
        (Frame frame, int order) = (analysis.Frame, analysis.Basis.Order);
        Matrix<Complex> triangle = analysis.Basis.Factors.Triangle;
        (int[] Samples, Complex[][] Rows)[] taps = [.. analysis.Weights.SelectMany(block => Enumerable.Range(0, block.Matrix.RowCount / order)
            .Select(tap => (block.Samples, (triangle * block.Matrix.SubMatrix(tap * order, order, 0, block.Samples.Length)).ToRowArrays())))];

        double noise = _noiseVariance * taps.Sum(tap => tap.Rows.Sum(row => row.Energy()));
        double mismatch = 0, leakage = 0;
        var response = new CellResponse(frame, payloadOnly: true);
        foreach (ChannelComponent component in _components)
        {
            Fit fit = FitOf(analysis, component.Shape);
            bool Estimated(int tap) => tap >= 0 && tap < taps.Length;
            mismatch += component.Taps.Sum(tap => tap.Gain * tap.Gain * (Estimated(tap.Tap) ? fit.Outside : fit.Outside + fit.Inside.Energy()));
            bool leaks = !analysis.Facts.DisjointSupport || !component.Taps.All(tap => Estimated(tap.Tap));
            for (int tap = 0; tap < taps.Length; tap++)
            {
                (int[] samples, Complex[][] rows) = taps[tap];
                Complex[] received = [.. samples.Select(n => component.PilotResponse(frame, n))];
                double gain = Array.Find(component.Taps, own => own.Tap == tap).Gain;
                for (int q = 0; q < order; q++)
                {
                    mismatch += (rows[q].Dot(received) - (gain * fit.Inside[q])).Energy();
                    if (leaks)
                    {
                        component.Observe(response, samples, rows[q]);
                        response.Drain((_, value) => leakage += value.Energy());
                    }
                }
            }
        }

        double scale = 1.0 / frame.Length / taps.Length;
        return new(noise * scale, mismatch * scale, leakage * scale);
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
