using MathNet.Numerics.LinearAlgebra;

namespace Zpdi.Design;

/// <summary>The real, orthonormal bases: DPSS and Legendre.</summary>
internal sealed class RealBasis : BasisFunctions
{
    private readonly Lazy<Matrix<Complex>> _matrix;

    private RealBasis(double[][] functions)
        : base(functions.Length, functions[0].Length)
    {
        Functions = functions;
        _matrix = new(ToMatrix);
        Products = [.. Enumerable.Range(0, Order).SelectMany(a => Enumerable.Range(0, a + 1).Select(b => (a, b, a == b ? 1 : 2)))];
    }

    public double[][] Functions { get; }

    public override Complex this[int q, int n] => Functions[q][n];

    internal override IReadOnlyList<(int A, int B, int Count)> Products { get; }

    internal override (Matrix<Complex> Orthonormal, Matrix<Complex> Triangle) Factors => (_matrix.Value, Gram());

    /// <summary>Each polynomial is the one before times n, made orthonormal. Its leading coefficient is positive.</summary>
    public static RealBasis Legendre(int order, int length, CancellationToken cancellation) => Orthonormalize(
        order,
        (q, before) => [.. Enumerable.Range(0, length).Select(n => q == 0 ? 1 : before[q - 1][n] * (n - ((length - 1) / 2.0)))],
        cancellation);

    /// <summary>The eigenvectors of Slepian's tridiagonal matrix, each signed so that its first lobe is positive.</summary>
    public static RealBasis Dpss(DpssBasis basis, int length, CancellationToken cancellation)
    {
        double cosine = Phasor.Turns(basis.TimeHalfBandwidth / length).Real;
        var matrix = new Tridiagonal(
            [.. Enumerable.Range(0, length).Select(n => (length - 1 - (2.0 * n)) * (length - 1 - (2.0 * n)) * cosine / 4)],
            [.. Enumerable.Range(0, length).Select(n => n * (length - (double)n) / 2)]);
        return Orthonormalize(
            basis.Order,
            (q, _) =>
            {
                double[] sequence = matrix.Eigenvector(q);
                int sign = Math.Sign(sequence.First(value => Math.Abs(value) > 1e-6));
                return [.. sequence.Select(value => sign * value)];
            },
            cancellation);
    }

    internal override Matrix<Complex> Gram() => Matrix<Complex>.Build.DenseIdentity(Order);

    private static RealBasis Orthonormalize(int order, Func<int, double[][], double[]> next, CancellationToken cancellation)
    {
        double[][] functions = new double[order][];
        for (int q = 0; q < order; q++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] function = functions[q] = next(q, functions);

            // The second pass removes what rounding left of the first.
            for (int step = 0; step < 2 * q; step++)
            {
                AddTo(function, functions[step % q], -Dot(function, functions[step % q]));
            }

            double norm = Math.Sqrt(Dot(function, function));
            functions[q] = [.. function.Select(value => value / norm)];
        }

        return new(functions);
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int n = 0; n < a.Length; n++)
        {
            sum += a[n] * b[n];
        }

        return sum;
    }

    private static void AddTo(double[] target, double[] values, double factor)
    {
        for (int n = 0; n < target.Length; n++)
        {
            target[n] += factor * values[n];
        }
    }
}
