using MathNet.Numerics.LinearAlgebra;

namespace Zpdi.Design;

/// <summary>The rows of W_p that belong to a tap, or to all taps jointly, without the columns that are zero.</summary>
/// <param name="FirstTap">The tap of the first rows.</param>
/// <param name="Samples">The sample of each column.</param>
/// <param name="Matrix">Q rows for each tap.</param>
internal sealed record TapWeights(int FirstTap, int[] Samples, Matrix<Complex> Matrix);
