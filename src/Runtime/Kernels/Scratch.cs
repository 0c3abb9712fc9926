using System.Buffers;

namespace Zpdi.Kernels;

/// <summary>Room for more complex numbers than the stack should hold. It is pooled, so only a thread's first call allocates.</summary>
internal readonly unsafe struct Scratch<T>(int length) : IDisposable
    where T : unmanaged
{
    private readonly T[] _values = ArrayPool<T>.Shared.Rent(2 * (length + AlignedTable<T>.WidestCount));

    public ref T GetPinnableReference() => ref _values[0];

    public void Dispose() => ArrayPool<T>.Shared.Return(_values);
}
