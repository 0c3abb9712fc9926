using MathNet.Numerics.LinearAlgebra;

namespace Zpdi.Design;

/// <summary>The spectrum of R_pp and the least-squares weights, both from the SVD of Ψ_p: R_pp itself is never formed.</summary>
internal sealed class PilotGram
{
    private const double Epsilon = 2.220446049250313e-16;

    private readonly BasisFunctions _basis;
    private readonly Unknowns _unknowns;
    private readonly int _allTaps;
    private readonly List<(int FirstTap, int[] Samples, ThinSvd Svd)> _blocks = [];

    /// <summary>Factors Ψ_p tap by tap if the taps decouple, and otherwise whole.</summary>
    public PilotGram(Frame frame, Unknowns unknowns, BasisFunctions basis, bool decoupled, CancellationToken cancellation)
    {
        _basis = basis;
        _unknowns = unknowns;
        _allTaps = frame.Layout.AllTaps;
        int order = basis.Order, count = unknowns.Count, together = decoupled ? 1 : count;
        for (int first = 0; first < count; first += together)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] samples = decoupled ? unknowns.Samples(first) : [.. frame.ObservedSamples];
            if (samples.Length > 0)
            {
                Matrix<Complex> sensing = Matrix<Complex>.Build.Dense(
                    samples.Length, together * order, (i, column) => unknowns.Echo(first + (column / order), samples[i]) * basis[column % order, samples[i]]);
                _blocks.Add((first, samples, ThinSvd.Of(sensing)));
            }
        }

        double[] eigenvalues = [.. _blocks.SelectMany(block => block.Svd.Values).Select(value => value * value)];
        double largest = eigenvalues.Max(), tolerance = order * count * Epsilon * largest;
        Rank = eigenvalues.Count(value => value > tolerance);
        LeastBlockRank = _blocks.Count * together < count ? 0 : _blocks.Min(block => block.Svd.Values.Count(value => value * value > tolerance)) / together;
        FrobeniusNorm = Math.Sqrt(eigenvalues.Sum(value => value * value));
        if (Rank == order * count)
        {
            ConditionNumber = largest / eigenvalues.Min();
            NoiseGain = FindNoiseGain();
        }
    }

    public int Rank { get; }

    /// <summary>The independent coefficients of the worst tap, or of the average one in a joint block.</summary>
    public int LeastBlockRank { get; }

    public double FrobeniusNorm { get; }

    public double? ConditionNumber { get; }

    public double? NoiseGain { get; }

    /// <summary>W_p = R_pp⁻¹Ψ_pᴴ. The rank must be full.</summary>
    public TapWeights[] Weights() =>
        [.. _blocks.Select(block => new TapWeights(block.FirstTap, block.Samples, RootOnTaps(block.Svd).ConjugateTransposeAndMultiply(block.Svd.U)))];

    /// <summary>tr((I⊗ΦᴴΦ)R_pp⁻¹)/(NLP), with T in place of I where there is a delay order.</summary>
    private double FindNoiseGain()
    {
        Matrix<Complex> gram = _basis.Gram();
        double trace = _blocks.Sum(block => TapWeights.ChannelEnergy(_unknowns.Weighed(RootOnTaps(block.Svd), _basis.Order), gram));
        return trace / ((double)_basis.Length * _allTaps);
    }

    private Matrix<Complex> RootOnTaps(ThinSvd svd) => _unknowns.OnTaps(svd.InverseRoot(), _basis.Order);
}
