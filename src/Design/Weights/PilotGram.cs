using MathNet.Numerics.LinearAlgebra;

namespace Zpdi.Design;

/// <summary>The spectrum of R_pp and the least-squares weights, both from the SVD of Ψ_p: R_pp itself is never formed.</summary>
internal sealed class PilotGram
{
    private const double Epsilon = 2.220446049250313e-16;

    private readonly BasisFunctions _basis;
    private readonly int _taps;
    private readonly List<(int FirstTap, int[] Samples, ThinSvd Svd)> _blocks = [];

    /// <summary>Factors Ψ_p tap by tap if the taps decouple, and otherwise whole.</summary>
    public PilotGram(Frame frame, BasisFunctions basis, bool decoupled, CancellationToken cancellation)
    {
        _basis = basis;
        _taps = frame.Taps;
        int order = basis.Order, together = decoupled ? 1 : _taps;
        for (int first = 0; first < _taps; first += together)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] samples = decoupled ? frame.Echoes.Samples[first] : [.. frame.ObservedSamples];
            if (samples.Length > 0)
            {
                Matrix<Complex> sensing = Matrix<Complex>.Build.Dense(
                    samples.Length, together * order, (i, column) => frame.PilotEcho(samples[i], first + (column / order)) * basis[column % order, samples[i]]);
                _blocks.Add((first, samples, ThinSvd.Of(sensing)));
            }
        }

        double[] eigenvalues = [.. _blocks.SelectMany(block => block.Svd.Values).Select(value => value * value)];
        double largest = eigenvalues.Max(), tolerance = order * _taps * Epsilon * largest;
        Rank = eigenvalues.Count(value => value > tolerance);
        LeastBlockRank = _blocks.Count * together < _taps ? 0 : _blocks.Min(block => block.Svd.Values.Count(value => value * value > tolerance)) / together;
        FrobeniusNorm = Math.Sqrt(eigenvalues.Sum(value => value * value));
        if (Rank == order * _taps)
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
    public TapWeights[] Weights() => [.. _blocks.Select(block => new TapWeights(block.FirstTap, block.Samples, block.Svd.PseudoInverse()))];

    /// <summary>tr((I⊗ΦᴴΦ)R_pp⁻¹)/(NL).</summary>
    private double FindNoiseGain()
    {
        Matrix<Complex> gram = _basis.Gram();
        double trace = _blocks.Sum(block => TapWeights.ChannelEnergy(block.Svd.InverseRoot(), gram));
        return trace / ((double)_basis.Length * _taps);
    }
}
