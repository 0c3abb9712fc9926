using System.Runtime.CompilerServices;

namespace Zpdi.Kernels;

/// <summary>Constants that start on a cache line.</summary>
internal sealed unsafe class AlignedTable<T>
    where T : unmanaged
{
    private readonly T[] _values;
    private readonly int _start;

    public AlignedTable(int length)
    {
        length += CacheLine.Bytes / sizeof(T);
#if NET
        _values = GC.AllocateArray<T>(length, pinned: true);
#else
        _values = new T[length];
#endif
        _start = (int)(-(long)Unsafe.AsPointer(ref _values[0]) & (CacheLine.Bytes - 1)) / sizeof(T);
    }

    /// <summary>The complex numbers in the widest register.</summary>
    public static int WidestCount => CacheLine.Bytes / (2 * sizeof(T));

    public ref T GetPinnableReference() => ref _values[_start];

    /// <summary>Sets the complex number at an index.</summary>
    public void Set(int index, (double Re, double Im) value)
    {
        fixed (T* pair = _values.AsSpan(_start + (2 * index), 2))
        {
            default(Scalar<T>).Store(new Pair(value.Re, value.Im), pair);
        }
    }
}
