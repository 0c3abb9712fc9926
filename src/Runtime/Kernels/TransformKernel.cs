using System.Runtime.CompilerServices;

namespace Zpdi.Kernels;

/// <summary>Runs a <see cref="SymbolTransform"/>. The columns are the vector lanes.</summary>
internal sealed unsafe class TransformKernel<T> : IFirstFactor<T>
    where T : unmanaged
{
    private readonly int[] _starts, _keptRows;
    private readonly int _columns, _length;
    private readonly ColumnDft<T> _dft;

    /// <summary>Its real parts and then its imaginary ones, each value twice.</summary>
    private readonly AlignedTable<T>? _chirp;

    public TransformKernel(SymbolTransform transform)
    {
        (_starts, _keptRows) = ([.. transform.Starts], [.. transform.KeptRows]);
        (_columns, _length) = (transform.Columns, transform.Rows * transform.Columns);
        Outputs = (int)transform.Outputs;
        _dft = new(transform.Rows);
        if (transform.Chirp is { } chirp)
        {
            _chirp = new(4 * _length);
            for (int i = 0; i < chirp.Length; i++)
            {
                _chirp.Set((i % 2 * _length) + (i / 2), (chirp[i], chirp[i]));
            }
        }
    }

    public int Outputs { get; }

    public void Run<TSample>(TSample* frame, T* kept, VectorWidth width)
        where TSample : unmanaged
    {
        foreach (int start in _starts)
        {
            Widths<T>.Descend(new Symbol<TSample>(this, frame + (2 * start), kept), _columns, width);
            kept += 2 * _keptRows.Length * _columns;
        }
    }

    [MethodImpl(Hot.Path)]
    private int Run<TSimd, TVector, TSample>(int column, TSample* symbol, T* kept)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged
        where TSample : unmanaged
    {
        TSimd simd = default;
        byte* stack = stackalloc byte[_dft.BytesFor<TVector>()];
        TVector* values = CacheLine.Next<TVector>(stack);
        (int[] places, int stride) = (_dft.Places, 2 * _columns);
        fixed (T* chirp = _chirp)
        {
            for (; column + simd.Count <= _columns; column += simd.Count)
            {
                for (int row = 0, at = 2 * column; row < places.Length; row++, at += stride)
                {
                    TVector value = simd.Load(symbol + at);
                    values[places[row]] = chirp is null ? value : simd.Turn(value, simd.Load(chirp + at), simd.Load(chirp + (2 * _length) + at));
                }

                _dft.Run<TSimd, TVector>(values);
                for (int i = 0; i < _keptRows.Length; i++)
                {
                    simd.Store(values[_keptRows[i]], kept + (i * stride) + (2 * column));
                }
            }
        }

        return column;
    }

    private readonly struct Symbol<TSample>(TransformKernel<T> kernel, TSample* samples, T* kept) : IColumnLoop<T>
        where TSample : unmanaged
    {
        public int Run<TSimd, TVector>(int column)
            where TSimd : struct, ISimd<TVector, T>
            where TVector : unmanaged => kernel.Run<TSimd, TVector, TSample>(column, samples, kept);
    }
}
