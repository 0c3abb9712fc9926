using System.Numerics;
using System.Numerics.Tensors;
using Zpdi.Design;
using Zpdi.Receiver;

namespace Zpdi.Simulator.Channels;

/// <summary>The true channel of the current frame. It spans the layout's taps, and any others that the paths reach.</summary>
internal sealed class ChannelDraw
{
    private const long MaxEntries = 1 << 24;

    /// <summary>The taps that are summed at once. More would leave the cache before they are written out.</summary>
    private const int TapsAtOnce = 4;

    private readonly LinkChannel _kind;
    private readonly IChannelEstimator _estimator;
    private readonly SampleTimes _times;
    private readonly ChannelPath[] _paths;

    // Time runs slowest, so that all modes and taps are done with a stretch of it while that is in the cache.
    private readonly Vector<double>[] _modes;
    private readonly Complex[] _weights, _draws;
    private readonly ComplexVector[] _sums;

    // The common Doppler shift at every sample; empty if there is none.
    private readonly Complex[] _shift;

    public ChannelDraw(LinkChannel kind, IChannelEstimator estimator)
    {
        _kind = kind;
        _estimator = estimator;
        _paths = [.. kind.Statistics?.Paths ?? []];
        _times = SampleTimes.Of(estimator.Layout.Waveform);
        int length = estimator.FrameLength;
        int first = _paths.Select(path => path.FirstTap).Append(0).Min();
        int taps = _paths.Select(path => path.FirstTap + path.Gains.Count).Append(estimator.Taps).Max() - first;
        if ((long)taps * length > MaxEntries)
        {
            throw new ArgumentException($"A channel of {taps} taps over {length} samples is past the simulator's limit of {MaxEntries} on their product.");
        }

        Vector<double>[][] modes = kind.Statistics is { } statistics ? [.. Jakes.Modes(statistics.NormalizedDoppler, _times.Span).Select(_times.Pick).Select(ComplexVector.Dealt)] : [];
        int vectors = ComplexVector.CountFor(length);
        _modes = [.. Enumerable.Range(0, vectors).SelectMany(i => modes.Select(mode => mode[i]))];
        _sums = new ComplexVector[TapsAtOnce * vectors];
        _draws = new Complex[modes.Length];
        _weights = new Complex[taps * (kind == LinkChannel.ExactBem ? estimator.Order : modes.Length)];
        _shift = kind.Statistics is { DopplerShift: not 0 and var shift } ? [.. Enumerable.Range(0, length).Select(n => Phasor.Turns(shift * _times[n]))] : [];
        Channel = new(new(first, taps), length);
        if (kind == LinkChannel.Awgn)
        {
            Channel[0].Fill(Complex.One);
        }
    }

    public ChannelGains Channel { get; }

    public Complex[] Gains => Channel.Gains;

    /// <summary>The mean power on taps that the layout lacks.</summary>
    public double PowerOutside => _kind.Statistics?.PowerOutside(_estimator.Taps) ?? 0;

    private int FirstTap => Channel.Taps.First;

    public void Next(ref FrameRandom random)
    {
        if (_kind.Statistics is { } statistics)
        {
            Scatter(ref random, statistics);
            AddTones(ref random, statistics);
            Shift();
        }
        else if (_kind == LinkChannel.ExactBem)
        {
            random.FillGaussian(_weights, Math.Sqrt(_times.Span / (double)_weights.Length));
            _estimator.Reconstruct(_weights, Gains);
        }
    }

    private void Scatter(ref FrameRandom random, ChannelStatistics statistics)
    {
        Array.Clear(_weights);
        foreach (ChannelPath path in _paths)
        {
            Span<Complex> draws = statistics.ToneOf(path) is null ? _draws : [];
            random.FillGaussian(draws);
            for (int i = 0; i < path.Gains.Count; i++)
            {
                Span<double> weights = _weights.AsSpan((path.FirstTap + i - FirstTap) * _draws.Length, draws.Length).Parts();
                TensorPrimitives.MultiplyAdd(draws.Parts(), path.Gains[i], weights, weights);
            }
        }

        for (int tap = 0; tap < Channel.Taps.Count; tap += TapsAtOnce)
        {
            SumModes(tap, Math.Min(TapsAtOnce, Channel.Taps.Count - tap));
        }
    }

    [MethodImpl(Hot.Path)]
    private void SumModes(int firstTap, int taps)
    {
        int count = _draws.Length;
        int vectors = _sums.Length / TapsAtOnce;
        for (int i = 0; i < vectors; i += 2)
        {
            // Two times share the loads of the weights. An odd one out is done twice.
            int next = Math.Min(i + 1, vectors - 1);
            ReadOnlySpan<Vector<double>> early = _modes.AsSpan(i * count, count), late = _modes.AsSpan(next * count, count);
            for (int tap = 0; tap < taps; tap++)
            {
                ReadOnlySpan<Complex> weights = _weights.AsSpan((firstTap + tap) * count, count);
                ComplexVector first = default, second = default;
                for (int mode = 0; mode < weights.Length; mode++)
                {
                    var weight = ComplexVector.Of(weights[mode]);
                    first = first.Plus(weight, early[mode]);
                    second = second.Plus(weight, late[mode]);
                }

                _sums[(tap * vectors) + i] = first;
                _sums[(tap * vectors) + next] = second;
            }
        }

        for (int tap = 0; tap < taps; tap++)
        {
            ComplexVector.Gather(_sums.AsSpan(tap * vectors, vectors), Channel[FirstTap + firstTap + tap]);
        }
    }

    /// <summary>A line of sight has a constant amplitude, and any other path of one Doppler a Rayleigh one.</summary>
    private void AddTones(ref FrameRandom random, ChannelStatistics statistics)
    {
        foreach (ChannelPath path in _paths)
        {
            if (statistics.ToneOf(path) is not { } frequency)
            {
                continue;
            }

            Complex tone = default;
            if (path.LineOfSightDoppler is null)
            {
                random.FillGaussian(new(ref tone));
            }
            else
            {
                tone = Complex.FromPolarCoordinates(1, Math.Tau * random.Uniform());
            }

            Complex step = Complex.FromPolarCoordinates(1, Math.Tau * frequency);
            for (int i = 0; i < path.Gains.Count; i++)
            {
                for (int first = 0; first < _times.Length; first += _times.SymbolLength)
                {
                    Complex gain = tone * path.Gains[i] * Phasor.Turns(frequency * _times[first]);
                    foreach (ref Complex sample in Channel[path.FirstTap + i].Slice(first, _times.SymbolLength))
                    {
                        sample += gain;
                        gain *= step;
                    }
                }
            }
        }
    }

    private void Shift()
    {
        for (int lag = FirstTap; lag < Channel.Taps.End; lag++)
        {
            Span<Complex> gains = Channel[lag];
            for (int n = 0; n < _shift.Length; n++)
            {
                gains[n] *= _shift[n];
            }
        }
    }
}
