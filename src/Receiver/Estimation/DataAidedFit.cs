using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Zpdi.Design;
using Zpdi.Layouts;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix;

namespace Zpdi.Receiver;

/// <summary>
/// The least-squares channel given the whole transmitted frame. The basis is made orthonormal first,
/// so the normal equations are well conditioned whatever the layout's own basis is like.
/// </summary>
internal sealed class DataAidedFit
{
    private const long MaxEntries = 1 << 22;

    /// <summary>What a product of two basis functions may lose, relative to a typical one.</summary>
    private const double ProductTolerance = 1e-11;

    private readonly Modem _modem;
    private readonly int _order;
    private readonly ComplexVector[][] _conjugateBasis;

    // The Q² products conj(φ_a)·φ_b span only about 2Q real functions, so a pair of taps needs only that many sums over the frame.
    private readonly Vector<double>[][] _productSpan;
    private readonly Complex[,][] _productWeights;

    private readonly ComplexVector[][] _delayed;
    private readonly ComplexVector[] _received, _work;
    private readonly Complex[] _samples, _moments, _coefficients;
    private readonly HermitianSolver _solver;

    /// <summary>Sets up on the layout's basis, widened by the powers of time up to a degree.</summary>
    public DataAidedFit(Modem modem, int degree = 0)
    {
        (_modem, Frame frame, _order) = (modem, modem.Frame, modem.Frame.Layout.Basis.Order + degree);
        int unknowns = frame.Layout.Taps * _order, vectors = ComplexVector.CountFor(frame.Length);
        if ((long)unknowns * frame.Length > MaxEntries)
        {
            throw new ArgumentException($"a data-aided fit of {unknowns} coefficients to {frame.Length} samples is past the limit of {MaxEntries} on their product.");
        }

        (_received, _work, _samples) = (new ComplexVector[vectors], new ComplexVector[vectors], new Complex[frame.Length]);
        _delayed = [.. Enumerable.Range(0, frame.Layout.Taps).Select(_ => new ComplexVector[vectors])];
        var declared = BasisFunctions.Of(frame.Layout.Basis, frame.Length);
        Complex[][] basis = ComplexMatrix.Create(frame.Length, _order, (n, q) => q < degree ? Math.Pow((2.0 * n / frame.Length) - 1, q + 1) : declared[q - degree, n])
            .QR(QRMethod.Thin).Q.ToColumnArrays();
        _conjugateBasis = [.. basis.Select(function => ComplexVector.Dealt([.. function.Select(Complex.Conjugate)]))];
        (RealSpan span, _productWeights) = SpanProducts(basis);
        _productSpan = [.. span.Functions.Select(ComplexVector.Dealt)];
        (_moments, _coefficients, _solver) = (new Complex[_productSpan.Length], new Complex[unknowns], new(unknowns));
    }

    /// <summary>The CE basis is periodic, so it cannot follow a channel that ends elsewhere than it began. Up to three powers of time take up that step.</summary>
    public static DataAidedFit Widened(Modem modem)
    {
        PilotLayout layout = modem.Frame.Layout;
        long affordable = Math.Min(modem.Frame.Length / 4, MaxEntries / modem.Frame.Length) / layout.Taps;
        return new(modem, layout.Basis is CeBasis ? (int)Math.Clamp(affordable - layout.Basis.Order, 0, 3) : 0);
    }

    /// <summary>Fits the channel, and returns the residual's variance. Doubt about the signal enters as in an EM step.</summary>
    public double Fit(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> signal, double signalVariance, Span<Complex> channel)
    {
        int length = received.Length;
        ComplexVector.Deal(received, _received);
        for (int tap = 0; tap < _delayed.Length; tap++)
        {
            _modem.Delay(signal, tap, _samples);
            ComplexVector.Deal(_samples, _delayed[tap]);
            SetEquations(tap);
        }

        _solver.Factor(signalVariance);
        _solver.Solve(_coefficients);
        for (int tap = 0; tap < _delayed.Length; tap++)
        {
            SubtractEcho(tap);
            ComplexVector.Gather(_work, channel.Slice(tap * length, length));
        }

        ComplexVector.Gather(_received, _samples);
        return Power.Sum(_samples) / Math.Max(1, length - _coefficients.Length);
    }

    private static (RealSpan Span, Complex[,][] Weights) SpanProducts(Complex[][] basis)
    {
        (RealSpan span, var weights) = (new(), new Complex[basis.Length, basis.Length][]);
        double tolerance = ProductTolerance / Math.Sqrt(basis[0].Length);
        for (int a = 0; a < basis.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                Complex[] product = [.. basis[a].Zip(basis[b], (left, right) => left.Conj() * right)];
                double[] real = span.Express([.. product.Select(value => value.Real)], tolerance);
                double[] imaginary = span.Express([.. product.Select(value => value.Imaginary)], tolerance);
                weights[a, b] = [.. imaginary.Select((weight, i) => new Complex(real.ElementAtOrDefault(i), weight))];
                weights[b, a] = [.. weights[a, b].Select(Complex.Conjugate)];
            }
        }

        return (span, weights);
    }

    [MethodImpl(Hot.Path)]
    private static Complex Dot(ReadOnlySpan<ComplexVector> values, ReadOnlySpan<Vector<double>> function)
    {
        // Two sums, so that one need not wait for the other.
        ComplexVector even = default, odd = values.Length % 2 == 1 ? values[^1] * function[^1] : default;
        for (int i = 1; i < values.Length; i += 2)
        {
            even = even.Plus(values[i - 1], function[i - 1]);
            odd = odd.Plus(values[i], function[i]);
        }

        return (even + odd).Sum();
    }

    /// <summary>The rows of the normal equations that belong to one tap, as far as the diagonal.</summary>
    [MethodImpl(Hot.Path)]
    private void SetEquations(int tap)
    {
        for (int other = 0; other <= tap; other++)
        {
            Cross(_delayed[other], _delayed[tap]);
            for (int i = 0; i < _moments.Length; i++)
            {
                _moments[i] = Dot(_work, _productSpan[i]);
            }

            for (int a = 0; a < _order; a++)
            {
                for (int b = 0; b < _order; b++)
                {
                    _solver[(tap * _order) + a, (other * _order) + b] = _productWeights[a, b].Dot(_moments);
                }
            }
        }

        Cross(_delayed[tap], _received);
        for (int a = 0; a < _order; a++)
        {
            (ComplexVector sum, ComplexVector[] function) = (default, _conjugateBasis[a]);
            for (int i = 0; i < function.Length; i++)
            {
                sum += default(ComplexVector).PlusCross(function[i], _work[i]);
            }

            _coefficients[(tap * _order) + a] = sum.Sum();
        }
    }

    [MethodImpl(Hot.Path)]
    private void Cross(ComplexVector[] values, ComplexVector[] conjugated)
    {
        for (int i = 0; i < values.Length; i++)
        {
            _work[i] = default(ComplexVector).PlusCross(values[i], conjugated[i]);
        }
    }

    /// <summary>Builds a tap's gains in the work array, and takes their echo from the received frame.</summary>
    [MethodImpl(Hot.Path)]
    private void SubtractEcho(int tap)
    {
        (ComplexVector[] gains, ComplexVector[] delayed) = (_work, _delayed[tap]);
        Array.Clear(gains);
        for (int a = 0; a < _order; a++)
        {
            (var coefficient, ComplexVector[] function) = (ComplexVector.Of(_coefficients[(tap * _order) + a]), _conjugateBasis[a]);
            for (int i = 0; i < gains.Length; i++)
            {
                gains[i] = gains[i].PlusCross(coefficient, function[i]);
            }
        }

        for (int i = 0; i < gains.Length; i++)
        {
            _received[i] = _received[i].PlusCross(gains[i] * -Vector<double>.One, delayed[i].Conjugate());
        }
    }
}
