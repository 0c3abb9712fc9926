using System.Numerics;

namespace Zpdi.Simulator.Channels;

/// <summary>SplitMix64, started afresh for each frame so that a frame depends on nothing but the seed and its number.</summary>
internal struct FrameRandom(ulong seed, long frame)
{
    private ulong _state = Mix(Mix(seed) + (ulong)frame);

    public ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);

    /// <summary>CN(0, 1), by Marsaglia's polar method.</summary>
    public Complex Gaussian()
    {
        while (true)
        {
            ulong bits = Next();
            double re = (int)bits / 2147483648.0, im = (int)(bits >> 32) / 2147483648.0, radius = (re * re) + (im * im);
            if (radius is > 0 and < 1)
            {
                double scale = Math.Sqrt(-Math.Log(radius) / radius);
                return new(re * scale, im * scale);
            }
        }
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
