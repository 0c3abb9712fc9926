using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Zpdi.Receiver;

/// <summary>Neighbouring taps, by their lags. A precursor has a negative one.</summary>
internal readonly record struct TapRange(int First, int Count)
{
    public int End => First + Count;

    public bool Contains(int lag) => lag >= First && lag < End;
}

/// <summary>A channel over one frame: the gain of each of some taps at every sample.</summary>
internal sealed class ChannelGains(TapRange taps, int length)
{
    public TapRange Taps => taps;

    /// <summary>Tap after tap.</summary>
    public Complex[] Gains { get; } = new Complex[taps.Count * length];

    public Span<Complex> this[int lag] => Of(new(lag, 1));

    /// <summary>Adds what a signal, delayed already, gives through one tap.</summary>
    [MethodImpl(Hot.Path)]
    public static void AddEcho(Span<Complex> received, ReadOnlySpan<Complex> gains, ReadOnlySpan<Complex> delayed)
    {
        // The vectors round just as the plain product does, so counts do not depend on the processor.
        int n = 0;
        if (Avx.IsSupported)
        {
            Span<Vector256<double>> sums = MemoryMarshal.Cast<Complex, Vector256<double>>(received);
            ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<Complex, Vector256<double>>(gains[..received.Length]);
            ReadOnlySpan<Vector256<double>> right = MemoryMarshal.Cast<Complex, Vector256<double>>(delayed[..received.Length]);
            for (int i = 0; i < sums.Length; i++)
            {
                Vector256<double> byReal = Avx.DuplicateEvenIndexed(left[i]) * right[i];
                sums[i] += Avx.AddSubtract(byReal, Avx.Permute(left[i], 0b1111) * Avx.Permute(right[i], 0b0101));
            }

            n = 2 * sums.Length;
        }

        for (; n < received.Length; n++)
        {
            received[n] += gains[n] * delayed[n];
        }
    }

    public Span<Complex> Of(TapRange some) => Gains.AsSpan((some.First - taps.First) * length, some.Count * length);

    /// <summary>‖G − G′‖², where a tap that one of the two lacks is 0.</summary>
    public double SquaredDistanceTo(ChannelGains other)
    {
        int first = Math.Max(taps.First, other.Taps.First);
        var shared = new TapRange(first, Math.Min(taps.End, other.Taps.End) - first);
        return EnergyOutside(shared) + Power.OfDifference(Of(shared), other.Of(shared)) + other.EnergyOutside(shared);
    }

    private double EnergyOutside(TapRange some) =>
        Power.Sum(Of(new(taps.First, some.First - taps.First))) + Power.Sum(Of(new(some.End, taps.End - some.End)));
}
