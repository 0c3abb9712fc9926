using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace Zpdi.Kernels;

/// <summary>Work whose neighbouring columns are the vector lanes.</summary>
internal interface IColumnLoop<T>
    where T : unmanaged
{
    /// <summary>Does the columns from this one on that fill whole registers, and returns the first that is left.</summary>
    int Run<TSimd, TVector>(int column)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged;
}

internal static class Widths<T>
    where T : unmanaged
{
    /// <summary>Columns that do not fill a register go on to the next narrower one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Descend<TLoop>(TLoop loop, int columns, VectorWidth width)
        where TLoop : struct, IColumnLoop<T>
    {
        int column = 0;
#if NET
        column = width >= VectorWidth.Bits512 ? loop.Run<Simd512<T>, Vector512<T>>(column) : column;
        column = width >= VectorWidth.Bits256 && column < columns ? loop.Run<Simd256<T>, Vector256<T>>(column) : column;
        column = width >= VectorWidth.Bits128 && column < columns ? loop.Run<Simd128<T>, Vector128<T>>(column) : column;
#endif
        _ = column < columns ? loop.Run<Scalar<T>, Pair>(column) : column;
    }
}
