using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>
/// A square constellation as two independent axes, in-phase bits first. Along an axis the levels fall
/// from the highest, which is all zeros, in Gray order.
/// </summary>
internal sealed class Constellation
{
    private readonly int _axisBits;
    private readonly bool _complex;
    private readonly double _step;
    private readonly double[] _levels;

    public Constellation(Modulation modulation)
    {
        if (!Enum.IsDefined(modulation))
        {
            throw new ArgumentException($"{modulation} is not a modulation.");
        }

        (_axisBits, _complex) = (Math.Max(1, (int)modulation), modulation != Modulation.Bpsk);
        int count = 1 << _axisBits;
        _step = Math.Sqrt(3.0 / ((count * count) - 1) / (_complex ? 2 : 1));
        _levels = [.. Enumerable.Range(0, count).Select(level => (count - 1 - (2 * level)) * _step)];
    }

    public int Bits => _complex ? 2 * _axisBits : 1;

    /// <summary>Whether decisions depend on the symbols' scale.</summary>
    public bool HasAmplitudes => _axisBits > 1;

    public Complex Map(ReadOnlySpan<byte> bits) => new(MapAxis(bits), _complex ? MapAxis(bits[_axisBits..]) : 0);

    /// <summary>The nearest point, and its bits.</summary>
    public Complex Slice(Complex symbol, Span<byte> bits) => new(SliceAxis(symbol.Real, bits), _complex ? SliceAxis(symbol.Imaginary, bits[_axisBits..]) : 0);

    /// <summary>ln P(0)/P(1) of each bit, for a point seen in complex noise of that variance.</summary>
    public void Llrs(Complex symbol, double variance, Span<double> llrs)
    {
        for (int bit = 0; bit < Bits; bit++)
        {
            double value = bit < _axisBits ? symbol.Real : symbol.Imaginary;
            double zero = double.NegativeInfinity, one = double.NegativeInfinity;
            for (int level = 0; level < _levels.Length; level++)
            {
                ref double side = ref BitOf(level, bit % _axisBits) == 0 ? ref zero : ref one;
                double metric = -Square(value - _levels[level]) / variance;
                side = Math.Max(side, metric) + Math.Log(1 + Math.Exp(-Math.Abs(side - metric)));
            }

            llrs[bit] = zero - one;
        }
    }

    /// <summary>The posterior mean and variance of such a point.</summary>
    public (Complex Mean, double Variance) Posterior(Complex symbol, double variance)
    {
        (double re, double reVariance) = PosteriorAxis(symbol.Real, variance);
        (double im, double imVariance) = _complex ? PosteriorAxis(symbol.Imaginary, variance) : default;
        return (new(re, im), reVariance + imVariance);
    }

    private static double Square(double value) => value * value;

    private int BitOf(int level, int bit) => ((level ^ (level >> 1)) >> (_axisBits - 1 - bit)) & 1;

    private int Nearest(double value) => Math.Clamp((int)((_levels[0] + _step - value) / (2 * _step)), 0, _levels.Length - 1);

    private double MapAxis(ReadOnlySpan<byte> bits)
    {
        int level = 0;
        for (int bit = 0; bit < _axisBits; bit++)
        {
            level = (level << 1) | ((level ^ bits[bit]) & 1);
        }

        return _levels[level];
    }

    private double SliceAxis(double value, Span<byte> bits)
    {
        int level = Nearest(value);
        for (int bit = 0; bit < _axisBits; bit++)
        {
            bits[bit] = (byte)BitOf(level, bit);
        }

        return _levels[level];
    }

    private (double Mean, double Variance) PosteriorAxis(double value, double variance)
    {
        double nearest = _levels[Nearest(value)], least = Square(value - nearest);
        double total = 1, first = 0, second = 0;
        foreach (double level in _levels)
        {
            double excess = (Square(value - level) - least) / variance;
            if (level != nearest && excess < 30)
            {
                double weight = Math.Exp(-excess);
                (total, first, second) = (total + weight, first + (weight * (level - nearest)), second + (weight * Square(level - nearest)));
            }
        }

        return (nearest + (first / total), (second / total) - Square(first / total));
    }
}
