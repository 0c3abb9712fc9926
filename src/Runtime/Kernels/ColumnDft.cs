using System.Runtime.CompilerServices;

namespace Zpdi.Kernels;

/// <summary>Forward DFTs of a power of two, without a factor. Each vector lane has its own, so no step shuffles lanes.</summary>
internal sealed unsafe class ColumnDft<T>
    where T : unmanaged
{
    private readonly AlignedTable<T> _roots;

    public ColumnDft(int length)
    {
        Places = [0];
        while (Places.Length < length)
        {
            Places = [.. Places.Select(place => 2 * place), .. Places.Select(place => (2 * place) + 1)];
        }

        _roots = new(length);
        for (int k = 0; k < length / 2; k++)
        {
            _roots.Set(k, Root(k, length));
        }
    }

    /// <summary>Where each input must be put: at its index with the bits reversed.</summary>
    public int[] Places { get; }

    /// <summary>exp(−j2πk/n).</summary>
    public static (double Re, double Im) Root(long k, int n) => (Math.Cos(2 * Math.PI * (k % n) / n), -Math.Sin(2 * Math.PI * (k % n) / n));

    /// <summary>The bytes of stack that hold a column of registers on cache lines.</summary>
    public int BytesFor<TVector>() where TVector : unmanaged => (Places.Length * sizeof(TVector)) + 64;

    public static TVector* Aligned<TVector>(byte* stack) where TVector : unmanaged => (TVector*)(((nuint)stack + 63) & ~(nuint)63);

    /// <summary>In place, to the bins in their own order.</summary>
    [MethodImpl(Hot.Path)]
    public void Run<TSimd, TVector>(TVector* column)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged
    {
        TSimd simd = default;
        int length = Places.Length;
        TVector* end = column + length;
        fixed (T* roots = _roots)
        {
            for (int half = 1, step = length; half < length; half *= 2, step /= 2)
            {
                for (TVector* pair = column; pair < end; pair += 2 * half)
                {
                    (TVector early, TVector late) = (pair[0], pair[half]);
                    pair[0] = simd.Add(early, late);
                    pair[half] = simd.Subtract(early, late);
                }

                for (int k = 1; k < half; k++)
                {
                    TVector cos = simd.Broadcast(roots + (k * step)), sin = simd.Broadcast(roots + (k * step) + 1);
                    for (TVector* pair = column + k; pair < end; pair += 2 * half)
                    {
                        TVector early = pair[0], turned = Turned<TSimd, TVector>(pair[half], cos, sin);
                        pair[0] = simd.Add(early, turned);
                        pair[half] = simd.Subtract(early, turned);
                    }
                }
            }
        }
    }

    /// <summary>value·(cos + j·sin), where both hold each real factor twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Turned<TSimd, TVector>(TVector value, TVector cos, TVector sin)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged =>
        default(TSimd).Join(default(TSimd).MultiplyAdd(value, cos, default), default(TSimd).MultiplyAdd(value, sin, default));
}
