using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>
/// The least-squares channel given the whole transmitted frame. The basis is made orthonormal first,
/// so the normal equations are well conditioned whatever the layout's own basis is like.
/// </summary>
internal sealed class DataAidedFit
{
    private const long MaxEntries = 1 << 22;

    private readonly Modem _modem;
    private readonly Complex[][] _basis;
    private readonly Complex[][] _columns;
    private readonly Complex[] _turned;
    private readonly Complex[] _coefficients;
    private readonly BandedSolver _solver;

    public DataAidedFit(Modem modem)
    {
        (_modem, Frame frame) = (modem, modem.Frame);
        int unknowns = frame.Layout.Taps * frame.Layout.Basis.Order;
        if ((long)unknowns * frame.Length > MaxEntries)
        {
            throw new ArgumentException($"a data-aided fit of {unknowns} coefficients to {frame.Length} samples is past the limit of {MaxEntries} on their product.");
        }

        var functions = BasisFunctions.Of(frame.Layout.Basis, frame.Length);
        _basis = Matrix<Complex>.Build.Dense(frame.Length, functions.Order, (n, q) => functions[q, n]).QR(QRMethod.Thin).Q.ToColumnArrays();
        _columns = [.. Enumerable.Range(0, unknowns).Select(_ => new Complex[frame.Length])];
        (_turned, _coefficients, _solver) = (new Complex[frame.Length], new Complex[unknowns], new(unknowns, unknowns - 1));
    }

    /// <summary>Fits the channel, and returns the residual's variance. Doubt about the signal enters as in an EM step.</summary>
    public double Fit(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> signal, double signalVariance, Span<Complex> channel)
    {
        int order = _basis.Length, length = received.Length;
        for (int a = 0; a < _columns.Length; a++)
        {
            (Complex[] column, Complex[] function, int tap) = (_columns[a], _basis[a % order], a / order);
            for (int n = 0; n < length; n++)
            {
                column[n] = function[n] * _modem.ValueAt(signal, n - tap);
                _turned[n] = new(-column[n].Imaginary, column[n].Real);
            }

            _coefficients[a] = Inner(column, received);
            for (int b = 0; b <= a; b++)
            {
                _solver[a, b] = Inner(column, _columns[b]);
            }
        }

        _solver.Factor(signalVariance);
        _solver.Solve(_coefficients);
        channel.Clear();
        received.CopyTo(_turned);
        for (int a = 0; a < _columns.Length; a++)
        {
            AddTo(channel.Slice(a / order * length, length), _basis[a % order], _coefficients[a]);
            AddTo(_turned, _columns[a], -_coefficients[a]);
        }

        return Power.Sum(_turned) / Math.Max(1, length - _columns.Length);
    }

    private static void AddTo(Span<Complex> target, ReadOnlySpan<Complex> values, Complex factor)
    {
        for (int n = 0; n < target.Length; n++)
        {
            target[n] += factor * values[n];
        }
    }

    /// <summary>columnᴴ·other, as two real products: with the column, and with j times it. The fixed width keeps the sums the same on every processor.</summary>
    private Complex Inner(ReadOnlySpan<Complex> column, ReadOnlySpan<Complex> other)
    {
        static ReadOnlySpan<Vector256<double>> Pairs(ReadOnlySpan<Complex> values) =>
            MemoryMarshal.Cast<Complex, Vector256<double>>(values);
        var a = Pairs(column);
        var turned = Pairs(_turned);
        var b = Pairs(other);
        Vector256<double> re = default, im = default;
        for (int i = 0; i < a.Length; i++)
        {
            re += a[i] * b[i];
            im += turned[i] * b[i];
        }

        var sum = new Complex(re[0] + re[1] + re[2] + re[3], im[0] + im[1] + im[2] + im[3]);
        return column.Length % 2 == 0 ? sum : sum + (Complex.Conjugate(column[^1]) * other[^1]);
    }
}
