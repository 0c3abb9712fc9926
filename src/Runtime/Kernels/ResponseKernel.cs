using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif
using Zpdi.Layouts;

namespace Zpdi.Kernels;

/// <summary>
/// Takes each tap's mean over a symbol from its coefficients, and the means to the subcarriers. Those are read as rows of neighbours, which
/// are the vector lanes: each column turns the taps by phases of its own, and is then their DFT.
/// </summary>
internal sealed unsafe class ResponseKernel<T>
    where T : unmanaged
{
    private const long MaxEntries = 1 << 24;

    private readonly int _ports, _symbols, _taps, _order, _columns;
    private readonly ColumnDft<T> _dft;

    /// <summary>For each tap, its phase factor in each column.</summary>
    private readonly AlignedTable<T> _turns;

    /// <summary>The mean of each basis function over each symbol, symbol after symbol, interleaved.</summary>
    private readonly double[] _means;

    public ResponseKernel(PilotLayout layout, BasisTable basis)
    {
        int subcarriers = layout.Waveform.FirstAxis, rows = 1;
        while (rows < SymbolTransform.MaxRows && subcarriers % (2 * rows) == 0 && subcarriers / (2 * rows) >= AlignedTable<T>.WidestCount)
        {
            rows *= 2;
        }

        (_ports, _symbols, _taps, _order) = (layout.Ports, layout.Waveform.Symbols, layout.Taps, layout.Basis.Order);
        _columns = subcarriers / rows;
        if (!layout.Waveform.HasSubcarriers || (long)_columns * _taps > MaxEntries)
        {
            throw new NotSupportedException($"A frequency response needs OFDM, with at most {MaxEntries * rows} subcarriers times taps. Use Reconstruct.");
        }

        _dft = new(rows);
        _turns = new(2 * _taps * _columns);
        for (int i = 0; i < _taps * _columns; i++)
        {
            _turns.Set(i, ColumnDft<T>.Root((long)(i / _columns) * (i % _columns), subcarriers));
        }

        _means = SymbolMeans(layout, basis);
    }

    public void Run(T* coefficients, T* response, VectorWidth width)
    {
        T* gains = stackalloc T[2 * _taps];
        for (int line = 0; line < _ports * _symbols; line++, response += 2 * _dft.Places.Length * _columns)
        {
            SetGains(coefficients + (2 * (line / _symbols) * _taps * _order), line % _symbols, gains);

            // Columns that do not fill a register go on to the next narrower one.
            int column = 0;
#if NET
            column = width >= VectorWidth.Bits512 ? Run<Simd512<T>, Vector512<T>>(column, gains, response) : column;
            column = width >= VectorWidth.Bits256 && column < _columns ? Run<Simd256<T>, Vector256<T>>(column, gains, response) : column;
            column = width >= VectorWidth.Bits128 && column < _columns ? Run<Simd128<T>, Vector128<T>>(column, gains, response) : column;
#endif
            _ = column < _columns ? Run<Scalar<T>, Pair>(column, gains, response) : column;
        }
    }

    private static double[] SymbolMeans(PilotLayout layout, BasisTable basis)
    {
        (int length, int subcarriers, int order) = ((int)layout.Waveform.CellCount, layout.Waveform.FirstAxis, layout.Basis.Order);
        var reconstruct = new ReconstructKernel<double>(length, taps: 1, order, basis);
        double[] means = new double[2 * layout.Waveform.Symbols * order], function = new double[2 * length];
        for (int q = 0; q < order; q++)
        {
            double[] unit = new double[2 * order];
            unit[2 * q] = 1;
            fixed (double* input = unit, output = function)
            {
                reconstruct.Run<Scalar<double>, Pair>(input, output);
            }

            for (int i = 0; i < function.Length; i++)
            {
                means[(2 * ((i / 2 / subcarriers * order) + q)) + (i % 2)] += function[i] / subcarriers;
            }
        }

        return means;
    }

    [MethodImpl(Hot.Path)]
    private void SetGains(T* coefficients, int symbol, T* gains)
    {
        double[] means = _means;
        for (int tap = 0; tap < _taps; tap++)
        {
            (double real, double imaginary) = (0, 0);
            for (int q = 0, at = 2 * symbol * _order; q < _order; q++, at += 2, coefficients += 2)
            {
                Pair coefficient = default(Scalar<T>).Load(coefficients);
                real += (coefficient.Re * means[at]) - (coefficient.Im * means[at + 1]);
                imaginary += (coefficient.Re * means[at + 1]) + (coefficient.Im * means[at]);
            }

            default(Scalar<T>).Store(new(real, imaginary), gains + (2 * tap));
        }
    }

    /// <summary>Writes the columns from this one on that fill whole registers, and returns the first that is left.</summary>
    [MethodImpl(Hot.Path)]
    private int Run<TSimd, TVector>(int column, T* gains, T* response)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged
    {
        TSimd simd = default;
        byte* stack = stackalloc byte[_dft.BytesFor<TVector>()];
        TVector* values = ColumnDft<T>.Aligned<TVector>(stack);
        (int[] places, int stride) = (_dft.Places, 2 * _columns);
        fixed (T* turns = _turns)
        {
            for (; column + simd.Count <= _columns; column += simd.Count)
            {
                for (int row = 0; row < places.Length; row++)
                {
                    // Taps that lie a DFT's length apart turn alike from row to row.
                    TVector sum = default;
                    for (int tap = row; tap < _taps; tap += places.Length)
                    {
                        TVector turn = simd.Load(turns + (tap * stride) + (2 * column));
                        T* gain = gains + (2 * tap);
                        sum = simd.Add(sum, ColumnDft<T>.Turned<TSimd, TVector>(turn, simd.Broadcast(gain), simd.Broadcast(gain + 1)));
                    }

                    values[places[row]] = sum;
                }

                _dft.Run<TSimd, TVector>(values);
                for (int row = 0; row < places.Length; row++)
                {
                    simd.Store(values[row], response + (row * stride) + (2 * column));
                }
            }
        }

        return column;
    }
}
