using Zpdi.Layouts;

namespace Zpdi.Kernels;

/// <summary>Takes each tap's mean over a symbol from its coefficients, and the means to the subcarriers by a dense block.</summary>
internal sealed unsafe class ResponseKernel<T>
    where T : unmanaged
{
    private const long MaxEntries = 1 << 24;

    private readonly PilotLayout _layout;
    private readonly DenseKernel<T> _toSubcarriers;

    /// <summary>The mean of each basis function over each symbol, symbol after symbol, interleaved.</summary>
    private readonly double[] _means;

    public ResponseKernel(PilotLayout layout, BasisTable basis)
    {
        int subcarriers = layout.Waveform.FirstAxis;
        if (!layout.Waveform.HasSubcarriers || (long)subcarriers * layout.Taps > MaxEntries)
        {
            throw new NotSupportedException($"A frequency response needs OFDM, with at most {MaxEntries} subcarriers times taps. Use Reconstruct.");
        }

        double[] turns = new double[2 * subcarriers * layout.Taps];
        for (int i = 0; i < turns.Length / 2; i++)
        {
            double angle = -2 * Math.PI * ((long)(i / layout.Taps) * (i % layout.Taps) % subcarriers) / subcarriers;
            (turns[2 * i], turns[(2 * i) + 1]) = (Math.Cos(angle), Math.Sin(angle));
        }

        _layout = layout;
        _toSubcarriers = new(new(firstCoefficient: 0, rows: subcarriers, [.. Enumerable.Range(0, layout.Taps)], turns));
        _means = SymbolMeans(layout, basis);
    }

    public void Run(T* coefficients, T* response, VectorWidth width)
    {
        (int taps, int order) = (_layout.Taps, _layout.Basis.Order);
        T* gains = stackalloc T[2 * taps];
        for (int port = 0; port < _layout.Ports; port++)
        {
            for (int symbol = 0; symbol < _layout.Waveform.Symbols; symbol++, response += 2 * _layout.Waveform.FirstAxis)
            {
                for (int tap = 0; tap < taps; tap++)
                {
                    default(Scalar<T>).Store(Mean(coefficients + (2 * ((port * taps) + tap) * order), symbol), gains + (2 * tap));
                }

                _toSubcarriers.Run(gains, response, width);
            }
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

    private Pair Mean(T* coefficients, int symbol)
    {
        int order = _layout.Basis.Order;
        (double real, double imaginary) = (0, 0);
        for (int q = 0, at = 2 * symbol * order; q < order; q++, at += 2)
        {
            Pair coefficient = default(Scalar<T>).Load(coefficients + (2 * q));
            real += (coefficient.Re * _means[at]) - (coefficient.Im * _means[at + 1]);
            imaginary += (coefficient.Re * _means[at + 1]) + (coefficient.Im * _means[at]);
        }

        return new(real, imaginary);
    }
}
