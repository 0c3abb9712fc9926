using MathNet.Numerics.LinearAlgebra;

namespace Zpdi.Design;

/// <summary>
/// The linear MMSE estimate of a channel from the pilot statistic, projected on a basis. Payload that
/// reaches the statistic counts as noise of known covariance.
/// </summary>
internal static class WienerWeights
{
    /// <summary>A direction, or an interferer, this far below the noise cannot move the estimate.</summary>
    private const double Negligible = 1e-7;

    private const long MaxWork = 1L << 31;

    private static readonly Site Declaration = new(Part.Wiener);

    public static TapWeights[] For(Frame frame, BasisFunctions basis, ChannelStatistics channel, double snrDb, CancellationToken cancellation)
    {
        Limits.Require((long)basis.Order * frame.Length <= Limits.TableEntries, Declaration,
            $"A Wiener estimator would fit {basis.Order} functions to {frame.Length} samples; the limit on their product is {Limits.TableEntries}. Lower the order, or shorten the frame.");
        ChannelComponent[] components = ChannelComponent.Of(channel, frame.Length);
        (Matrix<Complex> orthonormal, Matrix<Complex> triangle) = basis.Factors;
        var fits = components.Select(component => component.Shape).Distinct().ToDictionary(
            shape => shape, shape => triangle.Solve(orthonormal.ConjugateTransposeThisAndMultiply(CreateVector.Dense(shape))));

        int taps = frame.Layout.Taps, order = basis.Order;
        PilotEchoes echoes = frame.Echoes;
        bool apart = echoes.ClearOfPayload && echoes.ClearOfEachOther
            && components.All(component => component.Taps.Length == 1 && component.Taps[0].Tap >= 0 && component.Taps[0].Tap < taps);
        double noise = Decibels.NoiseVariance(snrDb);

        TapWeights Block(int firstTap, int tapCount, int[] samples, ChannelComponent[] own)
        {
            cancellation.ThrowIfCancellationRequested();
            if (own.Length == 0 || samples.Length == 0)
            {
                return new(firstTap, samples, Matrix<Complex>.Build.Dense(tapCount * order, samples.Length));
            }

            Matrix<Complex> toCoefficients = Matrix<Complex>.Build.Dense(tapCount * order, own.Length,
                (row, c) => Array.Find(own[c].Taps, tap => tap.Tap == firstTap + (row / order)).Gain * fits[own[c].Shape][row % order]);
            return new(firstTap, samples, toCoefficients * EstimateComponents(frame, samples, own, noise, withPayload: !apart, cancellation));
        }

        return apart
            ? [.. echoes.Samples.Select((samples, tap) => Block(tap, 1, samples, [.. components.Where(component => component.Taps[0].Tap == tap)]))]
            : [Block(0, taps, [.. frame.ObservedSamples], components)];
    }

    /// <summary>With A = UΣVᴴ the response of the samples to the components: VΣ(Σ² + UᴴC_uU + σ²I)⁻¹Uᴴ.</summary>
    private static Matrix<Complex> EstimateComponents(
        Frame frame, int[] samples, ChannelComponent[] components, double noise, bool withPayload, CancellationToken cancellation)
    {
        long smaller = Math.Min(samples.Length, components.Length);
        CheckWork(smaller <= 2 * Limits.JointUnknowns ? smaller * samples.Length * components.Length * 4 : long.MaxValue, samples, components);
        ThinSvd svd = ThinSvd.Of(Matrix<Complex>.Build.Dense(samples.Length, components.Length, (i, c) => components[c].PilotResponse(frame, samples[i])));
        int rank = Math.Max(1, svd.Values.Count(value => value * value > Negligible * noise));
        Matrix<Complex> statistic = svd.U.SubMatrix(0, samples.Length, 0, rank).ConjugateTranspose();
        Matrix<Complex> covariance = Matrix<Complex>.Build.DenseDiagonal(rank, rank, i => (svd.Values[i] * svd.Values[i]) + noise);
        if (withPayload)
        {
            ChannelComponent[] strong = [.. components.Where(component => component.Power * components.Length > 1e4 * Negligible * noise)];
            CheckWork((long)rank * rank * samples.Length * strong.Length / 2, samples, components);
            var response = new CellResponse(frame, payloadOnly: true);
            foreach (ChannelComponent component in strong)
            {
                cancellation.ThrowIfCancellationRequested();
                AddPayloadCovariance(covariance, statistic.ToRowArrays(), samples, component, response);
            }
        }

        Matrix<Complex> correlation = svd.V.SubMatrix(0, components.Length, 0, rank).MapIndexed((_, i, value) => value * svd.Values[i]);
        return correlation * covariance.Solve(statistic);
    }

    private static void AddPayloadCovariance(Matrix<Complex> covariance, Complex[][] statistic, int[] samples, ChannelComponent component, CellResponse response)
    {
        // Every row touches the same cells in the same order.
        Complex[][] leaks = [.. statistic.Select(row =>
        {
            List<Complex> leak = [];
            component.Observe(response, samples, row);
            response.Drain((_, value) => leak.Add(value));
            return leak.ToArray();
        })];
        for (int b = 0; b < leaks.Length; b++)
        {
            Complex[] conjugate = [.. leaks[b].Select(value => value.Conj())];
            for (int a = b; a < leaks.Length; a++)
            {
                covariance[a, b] += leaks[a].Dot(conjugate);
                covariance[b, a] = covariance[a, b].Conj();
            }
        }
    }

    private static void CheckWork(long work, int[] samples, ChannelComponent[] components) => Limits.Require(work <= MaxWork, Declaration,
        $"A joint Wiener estimator of {components.Length} channel modes from {samples.Length} samples would take more than the limit of {MaxWork} steps. Keep the pilots' echoes apart, or lower the taps or the speed.");
}
