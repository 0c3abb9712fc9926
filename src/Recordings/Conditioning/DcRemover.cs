using System.Numerics;
using System.Runtime.InteropServices;

namespace Zpdi.Recordings;

/// <summary>
/// Takes out a radio's DC. It averages the means of short blocks, each weighed by the inverse of its variance, so that any
/// silence decides. A mean that the signal could have by itself is left alone, and so a clean recording stays as it is.
/// </summary>
/// <param name="source">The recording.</param>
/// <param name="oversampling">Its samples for each symbol.</param>
/// <param name="ownShare">The largest share of its power that the signal itself may have at DC, however long it is.</param>
internal sealed class DcRemover(RecordingReader source, double oversampling, double ownShare) : ISampleSource
{
    private const int ChunkSamples = 1 << 16, BlockSamples = 256;

    /// <summary>What a chunk leaves of those before it: DC is followed over about a million samples.</summary>
    private const double Memory = 15.0 / 16;

    /// <summary>A Gaussian mean's energy is this many times its variance once in e¹⁶, or 9 million, chunks.</summary>
    private const double Significant = 16;

    private readonly float[] _chunk = new float[2 * ChunkSamples];
    private readonly Vector2?[] _stillMeans = new Vector2?[ChunkSamples / BlockSamples];
    private int _next, _count;
    private Complex _weightedMeans;
    private double _weights, _blocks;
    private double _ownShare = ownShare;

    public long Position => source.Position - (_count - _next);

    public int Read(Span<float> samples)
    {
        int done = 0;
        while (done < samples.Length / 2 && (_next < _count || Refill()))
        {
            int count = Math.Min((samples.Length / 2) - done, _count - _next);
            _chunk.AsSpan(2 * _next, 2 * count).CopyTo(samples[(2 * done)..]);
            (done, _next) = (done + count, _next + count);
        }

        return done;
    }

    [MethodImpl(Hot.Path)]
    private bool Refill()
    {
        (_next, _count) = (0, source.Read(_chunk));
        (_weightedMeans, _weights, _blocks) = (Memory * _weightedMeans, Memory * _weights, Memory * _blocks);
        for (int block = 0; block * BlockSamples < _count; block++)
        {
            _stillMeans[block] = Weigh(Block(block));

            // Once silence has shown that the radio has DC, no mean is put down to the signal.
            _ownShare = _stillMeans[block]?.LengthSquared() > 0 ? 0 : _ownShare;
        }

        Complex mean = _weightedMeans / _weights;
        double ownEnergy = ((Significant * oversampling / BlockSamples) + (_ownShare * _blocks)) / _weights;
        Vector2 dc = mean.Magnitude * mean.Magnitude > ownEnergy ? new((float)mean.Real, (float)mean.Imaginary) : default;
        for (int block = 0; block * BlockSamples < _count; block++)
        {
            Subtract(_stillMeans[block] ?? dc, Block(block));
        }

        return _count > 0;
    }

    private static void Subtract(Vector2 dc, Span<Vector2> samples)
    {
        for (int n = 0; dc != default && n < samples.Length; n++)
        {
            samples[n] -= dc;
        }
    }

    private Span<Vector2> Block(int index) =>
        MemoryMarshal.Cast<float, Vector2>(_chunk.AsSpan())[(index * BlockSamples)..Math.Min(_count, (index + 1) * BlockSamples)];

    /// <summary>
    /// Counts a block in, unless it is still: padding, or noise within one step of the converter, which rounds the DC too.
    /// Such a block holds no signal, and gets its own mean back.
    /// </summary>
    [MethodImpl(Hot.Path)]
    private Vector2? Weigh(ReadOnlySpan<Vector2> samples)
    {
        // Measured from one of the samples, the variance of a large DC does not drown in rounding.
        Vector2 sums = default, squares = default;
        foreach (Vector2 sample in samples)
        {
            Vector2 step = sample - samples[0];
            (sums, squares) = (sums + step, squares + (step * step));
        }

        Vector2 mean = samples[0] + (sums / samples.Length);
        double variance = (Vector2.Sum(squares) - (sums.LengthSquared() / samples.Length)) / samples.Length;
        if (samples.Length < BlockSamples || !double.IsFinite(variance))
        {
            return null;
        }

        if (variance <= source.Resolution * source.Resolution / 2)
        {
            return mean;
        }

        _weightedMeans += new Complex(mean.X, mean.Y) / variance;
        _weights += 1 / variance;
        _blocks++;
        return null;
    }
}
