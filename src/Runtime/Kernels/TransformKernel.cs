using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace Zpdi.Kernels;

/// <summary>Runs a <see cref="SymbolTransform"/>. The columns are the vector lanes.</summary>
internal sealed unsafe class TransformKernel<T>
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
            // Columns that do not fill a register go on to the next narrower one.
            TSample* symbol = frame + (2 * start);
            int column = 0;
#if NET
            column = width >= VectorWidth.Bits512 ? Run<Simd512<T>, Vector512<T>, TSample>(column, symbol, kept) : column;
            column = width >= VectorWidth.Bits256 && column < _columns ? Run<Simd256<T>, Vector256<T>, TSample>(column, symbol, kept) : column;
            column = width >= VectorWidth.Bits128 && column < _columns ? Run<Simd128<T>, Vector128<T>, TSample>(column, symbol, kept) : column;
#endif
            _ = column < _columns ? Run<Scalar<T>, Pair, TSample>(column, symbol, kept) : column;
            kept += 2 * _keptRows.Length * _columns;
        }
    }

    /// <summary>Transforms the columns from this one on that fill whole registers, and returns the first that is left.</summary>
    [MethodImpl(Hot.Path)]
    private int Run<TSimd, TVector, TSample>(int column, TSample* symbol, T* kept)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged
        where TSample : unmanaged
    {
        TSimd simd = default;
        byte* stack = stackalloc byte[_dft.BytesFor<TVector>()];
        TVector* values = ColumnDft<T>.Aligned<TVector>(stack);
        (int[] places, int stride) = (_dft.Places, 2 * _columns);
        fixed (T* chirp = _chirp)
        {
            for (; column + simd.Count <= _columns; column += simd.Count)
            {
                for (int row = 0, at = 2 * column; row < places.Length; row++, at += stride)
                {
                    TVector value = simd.Load(symbol + at);
                    values[places[row]] = chirp is null
                        ? value
                        : ColumnDft<T>.Turned<TSimd, TVector>(value, simd.Load(chirp + at), simd.Load(chirp + (2 * _length) + at));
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
}
