using System.Numerics;

namespace Zpdi.Simulator.Channels;

/// <summary>SplitMix64, started afresh for each frame so that a frame depends on nothing but the seed and its number.</summary>
internal struct FrameRandom(ulong seed, long frame)
{
    private const int Block = 128;

    private ulong _state = Mix(Mix(seed) + (ulong)frame);

    /// <summary>A value of 0 or 1 for each byte.</summary>
    [MethodImpl(Hot.Path)]
    public void FillBits(Span<byte> bits)
    {
        for (int start = 0; start < bits.Length; start += 64)
        {
            ulong word = Next();
            foreach (ref byte bit in bits[start..Math.Min(bits.Length, start + 64)])
            {
                (bit, word) = ((byte)(word & 1), word >> 1);
            }
        }
    }

    /// <summary>CN(0, deviation²), by Box and Muller's method. The radius takes 40 bits of a draw, and the angle 24.</summary>
    [MethodImpl(Hot.Path)]
    public void FillGaussian(Span<Complex> values, double deviation = 1)
    {
        Span<double> radii = stackalloc double[Block], angles = stackalloc double[Block];
        for (int start = 0; start < values.Length; start += Block)
        {
            Span<Complex> block = values[start..Math.Min(values.Length, start + Block)];
            for (int i = 0; i < block.Length; i++)
            {
                long bits = (long)Next();
                (radii[i], angles[i]) = (((bits >>> 24) + 0.5) / (1L << 40), (bits & 0xFFFFFF) * (Math.Tau / (1 << 24)));
            }

            for (int i = 0; i < block.Length; i += Vector<double>.Count)
            {
                Vector<double> radius = Vector.SquareRoot(-Vector.Log(new Vector<double>(radii[i..]))) * deviation;
                (Vector<double> sine, Vector<double> cosine) = Vector.SinCos(new Vector<double>(angles[i..]));
                (radius * cosine).CopyTo(radii[i..]);
                (radius * sine).CopyTo(angles[i..]);
            }

            for (int i = 0; i < block.Length; i++)
            {
                block[i] = new(radii[i], angles[i]);
            }
        }
    }

    /// <summary>A value from 0 up to 1.</summary>
    public double Uniform() => (Next() >> 11) / (double)(1L << 53);

    private ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
