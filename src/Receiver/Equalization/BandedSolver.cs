using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>Solves a positive definite Hermitian band system as L·D·Lᴴ, in place and in O(size·band²).</summary>
internal sealed class BandedSolver(int size, int band)
{
    /// <summary>A pivot below this share of its diagonal entry is rounding, and is held there.</summary>
    private const double PivotFloor = 1e-14;

    private readonly Complex[] _lower = new Complex[(long)size * (band + 1)];
    private readonly double[] _inversePivots = new double[size];
    private readonly Complex[] _scaled = new Complex[band + 1];
    private Complex[]? _inverse;

    /// <summary>The entry of the lower triangle; after <see cref="Factor"/>, that of L.</summary>
    public ref Complex this[int row, int column] => ref _lower[Index(row, column)];

    public void Clear() => Array.Clear(_lower);

    /// <summary>Factors the matrix plus a multiple of the identity.</summary>
    public void Factor(double ridge)
    {
        for (int i = 0; i < size; i++)
        {
            int first = Math.Max(0, i - band);
            Span<Complex> row = _lower.AsSpan(Index(i, first), i - first);
            double diagonal = this[i, i].Real + ridge, pivot = diagonal;
            for (int j = 0; j < row.Length; j++)
            {
                ReadOnlySpan<Complex> above = _lower.AsSpan(Index(first + j, first), j);
                Complex sum = row[j];
                for (int k = 0; k < above.Length; k++)
                {
                    sum -= _scaled[k] * Complex.Conjugate(above[k]);
                }

                _scaled[j] = sum;
                row[j] = Flush(Scale(sum, _inversePivots[first + j]));
                pivot -= Power.Of(sum) * _inversePivots[first + j];
            }

            _inversePivots[i] = diagonal > 0 ? 1 / Math.Max(pivot, PivotFloor * diagonal) : 0;
        }
    }

    public void Solve(Span<Complex> values)
    {
        for (int i = 0; i < size; i++)
        {
            Complex sum = values[i];
            for (int j = Math.Max(0, i - band); j < i; j++)
            {
                sum -= this[i, j] * values[j];
            }

            values[i] = sum;
        }

        for (int i = size - 1; i >= 0; i--)
        {
            Complex sum = Scale(values[i], _inversePivots[i]);
            for (int j = Math.Min(size - 1, i + band); j > i; j--)
            {
                sum -= Complex.Conjugate(this[j, i]) * values[j];
            }

            values[i] = sum;
        }
    }

    /// <summary>The trace of the inverse, by Takahashi's recursion, which needs no entry outside the band.</summary>
    public double TraceOfInverse()
    {
        Complex[] inverse = _inverse ??= new Complex[_lower.Length];
        double trace = 0;
        for (int j = size - 1; j >= 0; j--)
        {
            int last = Math.Min(size - 1, j + band);
            double diagonal = _inversePivots[j];
            for (int i = j + 1; i <= last; i++)
            {
                Complex sum = Complex.Zero;
                for (int k = j + 1; k <= last; k++)
                {
                    sum -= (k <= i ? inverse[Index(i, k)] : Complex.Conjugate(inverse[Index(k, i)])) * this[k, j];
                }

                inverse[Index(i, j)] = Flush(sum);
                diagonal -= (Complex.Conjugate(sum) * this[i, j]).Real;
            }

            inverse[Index(j, j)] = diagonal;
            trace += diagonal;
        }

        return trace;
    }

    private static Complex Scale(Complex value, double factor) => new(value.Real * factor, value.Imaginary * factor);

    // Couplings that die away would end as denormal numbers, which are slow.
    private static Complex Flush(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary) < 1e-100 ? Complex.Zero : value;

    private int Index(int row, int column) => ((row + 1) * band) + column;
}
