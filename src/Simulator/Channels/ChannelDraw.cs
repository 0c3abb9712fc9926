using System.Numerics;
using System.Numerics.Tensors;
using Zpdi.Design;
using Zpdi.Receiver;

namespace Zpdi.Simulator.Channels;

/// <summary>The true channel of the current frame. It spans the layout's taps, and any others that the paths reach.</summary>
internal sealed class ChannelDraw
{
    private const long MaxEntries = 1 << 24;

    private readonly LinkChannel _kind;
    private readonly IChannelEstimator _estimator;
    private readonly ChannelPath[] _paths;
    private readonly Vector<double>[][] _modes;
    private readonly Complex[] _weights, _draws;
    private readonly ComplexVector[] _sums;

    public ChannelDraw(LinkChannel kind, IChannelEstimator estimator)
    {
        (_kind, _estimator, _paths) = (kind, estimator, [.. kind.Statistics?.Paths ?? []]);
        FirstTap = _paths.Select(path => path.FirstTap).Append(0).Min();
        Taps = _paths.Select(path => path.FirstTap + path.Gains.Count).Append(estimator.Taps).Max() - FirstTap;
        if ((long)Taps * estimator.FrameLength > MaxEntries)
        {
            throw new ArgumentException($"A channel of {Taps} taps over {estimator.FrameLength} samples is past the simulator's limit of {MaxEntries} on their product.");
        }

        _modes = kind.Statistics is { } statistics ? [.. Jakes.Modes(statistics.NormalizedDoppler, estimator.FrameLength).Select(ComplexVector.Dealt)] : [];
        _sums = new ComplexVector[ComplexVector.CountFor(estimator.FrameLength)];
        _draws = new Complex[_modes.Length];
        _weights = new Complex[Taps * (kind == LinkChannel.ExactBem ? estimator.Order : _modes.Length)];
        Gains = new Complex[Taps * estimator.FrameLength];
        if (kind == LinkChannel.Awgn)
        {
            Tap(0).Fill(Complex.One);
        }
    }

    public int FirstTap { get; }

    public int Taps { get; }

    /// <summary>Tap after tap, from <see cref="FirstTap"/> on.</summary>
    public Complex[] Gains { get; }

    /// <summary>The mean power on taps that the layout lacks.</summary>
    public double PowerOutside => _paths.Sum(path => path.Gains.Where((_, i) => (uint)(path.FirstTap + i) >= _estimator.Taps).Sum(gain => gain * gain));

    public Span<Complex> Tap(int lag) => Gains.AsSpan((lag - FirstTap) * _estimator.FrameLength, _estimator.FrameLength);

    public void Next(ref FrameRandom random)
    {
        if (_kind.Statistics is { } statistics)
        {
            Scatter(ref random);
            AddLinesOfSight(ref random, statistics.NormalizedDoppler);
        }
        else if (_kind == LinkChannel.ExactBem)
        {
            random.FillGaussian(_weights, Math.Sqrt(_estimator.FrameLength / (double)_weights.Length));
            _estimator.Reconstruct(_weights, Gains);
        }
    }

    [MethodImpl(Hot.Path)]
    private void Scatter(ref FrameRandom random)
    {
        Array.Clear(_weights);
        foreach (ChannelPath path in _paths)
        {
            Span<Complex> draws = path.LineOfSightDoppler is null ? _draws : [];
            random.FillGaussian(draws);
            for (int i = 0; i < path.Gains.Count; i++)
            {
                Span<double> weights = _weights.AsSpan((path.FirstTap + i - FirstTap) * _modes.Length, draws.Length).Parts();
                TensorPrimitives.MultiplyAdd(draws.Parts(), path.Gains[i], weights, weights);
            }
        }

        ComplexVector[] sums = _sums;
        for (int tap = 0; tap < Taps; tap++)
        {
            Array.Clear(sums);
            for (int mode = 0; mode < _modes.Length; mode++)
            {
                (var weight, Vector<double>[] function) = (ComplexVector.Of(_weights[(tap * _modes.Length) + mode]), _modes[mode]);
                for (int i = 0; i < sums.Length; i++)
                {
                    sums[i] = sums[i].Plus(weight, function[i]);
                }
            }

            ComplexVector.Gather(sums, Tap(FirstTap + tap));
        }
    }

    private void AddLinesOfSight(ref FrameRandom random, double doppler)
    {
        foreach (ChannelPath path in _paths)
        {
            if (path.LineOfSightDoppler is { } share)
            {
                Complex tone = Complex.FromPolarCoordinates(1, Math.Tau * random.Uniform()), step = Complex.FromPolarCoordinates(1, 2 * Math.PI * share * doppler);
                for (int n = 0; n < _estimator.FrameLength; n++, tone *= step)
                {
                    for (int i = 0; i < path.Gains.Count; i++)
                    {
                        Tap(path.FirstTap + i)[n] += tone * path.Gains[i];
                    }
                }
            }
        }
    }
}
