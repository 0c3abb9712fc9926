using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Xunit;
using Zpdi.Layouts;

namespace Zpdi.Support;

/// <summary>The model with dense matrices and none of the product's code: each signal is really prefixed, delayed and stripped.</summary>
public sealed class BruteForce
{
    private readonly PilotLayout _layout;
    private readonly int _length;
    private readonly Matrix<Complex> _basis;
    private readonly Complex[] _pilots;
    private readonly int[] _payload;

    public BruteForce(PilotLayout layout)
    {
        (_layout, _length) = (layout, layout.Waveform.FirstAxis * layout.Waveform.DopplerAxis);
        _basis = Basis();
        (_pilots, _payload) = Cells();
        Sensing = Sense(_pilots);
        Matrix<Complex> gram = Sensing.ConjugateTransposeThisAndMultiply(Sensing);
        Matrix<Complex>[] echoes = [.. _payload.Select(cell => Sense([.. All.Select(i => i == cell ? Complex.One : Complex.Zero)]))];
        double[] leaks = [.. echoes.Select(echo => Sensing.ConjugateTransposeThisAndMultiply(echo).FrobeniusNorm() / gram.FrobeniusNorm())];
        LeakingCells = [.. _payload.Where((_, i) => leaks[i] > 1e-10)];

        int[] observed = [.. All.Where(n => Sensing.Row(n).L2Norm() > 1e-10)];
        double[] eigenvalues = [.. Sensing.Svd(computeVectors: false).S.Select(value => value.Real * value.Real)];
        int order = layout.Basis.Order, unknowns = gram.RowCount;
        int rank = eigenvalues.Count(value => value > unknowns * Math.ScaleB(eigenvalues[0], -52));
        Facts = new(_length, _payload.Length, observed.Length, rank,
            echoes.All(echo => observed.All(n => echo.Row(n).L2Norm() < 1e-10)),
            LeakingCells.Length > 0 ? leaks.Max() : 0,
            gram.EnumerateIndexed().All(entry => entry.Item1 / order == entry.Item2 / order || entry.Item3.Magnitude < 1e-11 * eigenvalues[0]),
            rank == unknowns ? eigenvalues[0] / eigenvalues[^1] : null,
            rank == unknowns ? Math.Pow(ChannelWeights().FrobeniusNorm(), 2) / (_length * layout.Taps) : null);
    }

    /// <summary>Ψ_p.</summary>
    public Matrix<Complex> Sensing { get; }

    public LayoutFacts Facts { get; }

    public int[] LeakingCells { get; }

    /// <summary>The errors and warnings that these facts call for.</summary>
    public IEnumerable<string> Diagnostics => new[]
    {
        Facts.Leakage > 0 && !_layout.AllowLeakage ? "ZPDI001" : null,
        Sensing.ColumnCount > Facts.Observations ? "ZPDI002" : Facts.Rank < Sensing.ColumnCount ? "ZPDI003" : Facts.NoiseGain > 1 + 1e-9 || Facts.ConditionNumber > 1e10 ? "ZPDI004" : null,
        Facts is { DisjointSupport: false, Leakage: 0 } ? "ZPDI005" : null,
    }.OfType<string>();

    private IEnumerable<int> All => Enumerable.Range(0, _length);

    /// <summary>At every width, noise gives the least-squares channel; and without a leak, no payload moves the estimate from the true channel.</summary>
    public void Check(IChannelEstimator estimator, Random random)
    {
        double root = Math.Sqrt(Facts.ConditionNumber.Value);
        void Gives(Complex[] channel, Complex[] received)
        {
            foreach (IChannelEstimator engine in VectorWidths.Available.Select(estimator.WithWidth))
            {
                EstimatorChecks.Close(channel, EstimatorChecks.Run(engine, received).Channel, 1e-9 + (1e-13 * root));
                EstimatorChecks.Close(channel, EstimatorChecks.Run(engine, received.ToSingle()).Channel, 1e-5 + (5e-7 * root));
            }
        }

        Assert.Equal(_layout, estimator.Layout);
        Complex[] noise = random.RandomValues(_length);
        Gives([.. ChannelWeights() * CreateVector.Dense(noise)], noise);
        var coefficients = CreateVector.Dense(random.RandomValues(Sensing.ColumnCount));
        for (int frame = 0; frame < 2 && Facts.Leakage == 0; frame++)
        {
            Complex[] values = random.RandomValues(_length);
            Gives([.. EachTap() * coefficients], [.. Sense([.. All.Select(cell => _payload.Contains(cell) ? values[cell] : _pilots[cell])]) * coefficients]);
        }
    }

    private static Complex Turn(double turns) => Complex.FromPolarCoordinates(1, 2 * Math.PI * turns);

    private Matrix<Complex> EachTap() => CreateMatrix.DenseIdentity<Complex>(_layout.Taps).KroneckerProduct(_basis);

    private Matrix<Complex> ChannelWeights() => EachTap() * Sensing.QR().Solve(CreateMatrix.DenseIdentity<Complex>(_length));

    private Matrix<Complex> Sense(Complex[] cells)
    {
        int[] used = [.. All.Where(cell => cells[cell] != Complex.Zero)];
        Complex[] body = [.. All.Select(n => used.Aggregate(Complex.Zero, (sum, cell) => sum + (Modulation(n, cell) * cells[cell])))];
        int prefix = _layout.Taps - 1, order = _layout.Basis.Order;
        Complex[] sent = [.. Enumerable.Range(-prefix, prefix).Select(n => body[_length + n] * (_layout.Prefix, _layout.Waveform) switch
        {
            (Prefix.ZeroPadding, _) => Complex.Zero,
            (Prefix.ChirpPeriodic or null, Afdm afdm) => Turn(-afdm.C1 * _length * (_length + (2 * n))),
            _ => Complex.One,
        }), .. body];
        Complex[][] taps = [.. Enumerable.Range(0, _layout.Taps).Select(delay => new Complex[delay].Concat(sent).Skip(prefix).Take(_length).ToArray())];
        return CreateMatrix.Dense(_length, _layout.Taps * order, (n, column) => _basis[n, column % order] * taps[column / order][n]);
    }

    private Complex Modulation(int n, int cell) => _layout.Waveform switch
    {
        Otfs(int k, int m) => n % k == cell % k ? Turn((double)(n / k) * (cell / k) / m) / Math.Sqrt(m) : 0,
        Ofdm => Turn((double)n * cell / _length) / Math.Sqrt(_length),
        Afdm(_, double c1, double c2) => Turn((c1 * n * n) + ((double)n * cell / _length) + (c2 * cell * cell)) / Math.Sqrt(_length),
        _ => n == cell ? 1 : 0,
    };

    private Matrix<Complex> Basis()
    {
        int order = _layout.Basis.Order, middle = order / 2;
        if (_layout.Basis is DpssBasis dpss)
        {
            double band = 2 * dpss.TimeHalfBandwidth / _length;
            var sinc = CreateMatrix.Dense(_length, _length, (a, b) => band * MathNet.Numerics.Trig.Sinc(band * Math.Abs(a - b)));
            return sinc.Evd(Symmetricity.Symmetric).EigenVectors.SubMatrix(0, _length, _length - order, order).ToComplex();
        }

        return _layout.Basis is LegendreBasis
            ? CreateMatrix.Dense(_length, order, (n, q) => Math.Pow((2.0 * n / _length) - 1, q)).QR().Q.SubMatrix(0, _length, 0, order).ToComplex()
            : CreateMatrix.Dense(_length, order, (n, q) => Turn((double)(q - middle) * n / _length / ((_layout.Basis as GceBasis)?.Oversampling ?? 1)) / Math.Sqrt(_length));
    }

    private (Complex[] Pilots, int[] Payload) Cells()
    {
        static bool Near(int a, int b, int reach, int size) => (a - b + size) % size <= reach || (b - a + size) % size <= reach;
        (int k, int m) = (_layout.Waveform.FirstAxis, _layout.Waveform.DopplerAxis);
        var pilots = new Complex[_length];
        HashSet<int> empty = [.. All.Where(cell => _layout.Nulls.Any(nulls => cell % k >= nulls.First && cell % k < nulls.First + nulls.Count))];
        foreach (Pilot pilot in _layout.Pilots)
        {
            for (int i = 0; i < pilot.Count; i++)
            {
                int index = pilot.Index + (i * pilot.Stride);
                int[] region = [.. All.Where(cell => Near(cell % k, index, pilot.Guard, k) && Near(cell / k, pilot.Doppler, pilot.DopplerGuard ?? m, m))];
                Complex factor = pilot.Values?[i] ?? Turn(-0.5 * (pilot.ZadoffChuRoot ?? 0) * i * (i + (pilot.Count % 2)) / pilot.Count);
                pilots[index + (pilot.Doppler * k)] = Complex.FromPolarCoordinates(Math.Sqrt(pilot.Energy ?? region.Length), pilot.Phase) * factor;
                empty.UnionWith(region);
            }
        }

        return (pilots, [.. All.Except(empty)]);
    }
}
