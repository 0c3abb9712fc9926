using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace Zpdi.Kernels;

/// <summary>Runs the block of one tap, or the joint block of coupled taps. The coefficients are the vector lanes.</summary>
internal sealed unsafe class DenseKernel<T>
    where T : unmanaged
{
    private readonly int _first;
    private readonly int _rows;
    private readonly int _paddedRows;
    private readonly int[] _samples;
    private readonly AlignedTable<T> _weights;

    public DenseKernel(WeightBlock block)
    {
        (_first, _rows) = (block.FirstCoefficient, block.Rows);
        _paddedRows = Rounding.Up(_rows, AlignedTable<T>.WidestCount);
        _samples = [.. block.Samples];
        _weights = new(2 * _paddedRows * _samples.Length);
        for (int row = 0; row < _rows; row++)
        {
            for (int term = 0; term < _samples.Length; term++)
            {
                _weights.Set((term * _paddedRows) + row, block.Weight(row, term));
            }
        }
    }

    public void Run<TSample>(TSample* frame, T* coefficients, VectorWidth width)
        where TSample : unmanaged
    {
        switch (width)
        {
#if NET
            case VectorWidth.Bits512: Run<Simd512<T>, Vector512<T>, TSample>(frame, coefficients); break;
            case VectorWidth.Bits256: Run<Simd256<T>, Vector256<T>, TSample>(frame, coefficients); break;
            case VectorWidth.Bits128: Run<Simd128<T>, Vector128<T>, TSample>(frame, coefficients); break;
#endif
            default: Run<Scalar<T>, Pair, TSample>(frame, coefficients); break;
        }
    }

    private void Run<TSimd, TVector, TSample>(TSample* frame, T* coefficients)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged
        where TSample : unmanaged
    {
        int count = default(TSimd).Count;
        int row = 0;
        for (; row + count < _rows; row += 2 * count)
        {
            RunRows<Twin<TSimd, TVector, T>, Two<TVector>, TSample>(row, frame, coefficients);
        }

        if (row < _rows)
        {
            RunRows<TSimd, TVector, TSample>(row, frame, coefficients);
        }
    }

    [MethodImpl(Hot.Path)]
    private void RunRows<TSimd, TVector, TSample>(int row, TSample* frame, T* coefficients)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged
        where TSample : unmanaged
    {
        TSimd simd = default;
        TVector re0 = default, im0 = default, re1 = default, im1 = default;
        int[] samples = _samples;
        int stride = 2 * _paddedRows;
        fixed (T* table = _weights)
        {
            T* weights = table + (2 * row);
            for (int term = 0; term < samples.Length; term += 2, weights += 2 * stride)
            {
                TSample* x = frame + (2 * samples[term]);
                TVector weight = simd.Load(weights);
                re0 = simd.MultiplyAdd(weight, simd.Broadcast(x), re0);
                im0 = simd.MultiplyAdd(weight, simd.Broadcast(x + 1), im0);
                if (term + 1 < samples.Length)
                {
                    x = frame + (2 * samples[term + 1]);
                    weight = simd.Load(weights + stride);
                    re1 = simd.MultiplyAdd(weight, simd.Broadcast(x), re1);
                    im1 = simd.MultiplyAdd(weight, simd.Broadcast(x + 1), im1);
                }
            }
        }

        // The last register may reach past the block's rows.
        TVector lanes;
        simd.Store(simd.Join(simd.Add(re0, re1), simd.Add(im0, im1)), (T*)&lanes);
        Unsafe.CopyBlockUnaligned(coefficients + (2 * (_first + row)), &lanes, (uint)(2 * sizeof(T) * Math.Min(simd.Count, _rows - row)));
    }
}
