namespace Zpdi.Design;

/// <summary>
/// A unitary DFT of any length: radix 2, or Bluestein's convolution on top of it. MathNet's takes its
/// twiddles from the host's sine on every call, which is neither reproducible nor fast enough for thousands of short transforms.
/// </summary>
internal sealed class Dft
{
    private readonly int _length;
    private readonly Complex[] _twiddles;
    private readonly (Complex[] Chirp, Complex[] Spectrum)? _bluestein;

    public Dft(int length)
    {
        _length = length;
        bool powerOfTwo = (length & (length - 1)) == 0;
        int size = 1;
        while (size < (powerOfTwo ? length : (2 * length) - 1))
        {
            size *= 2;
        }

        ScratchLength = size;
        _twiddles = [.. Enumerable.Range(0, size / 2).Select(k => Phasor.Ratio(-k, size))];
        if (!powerOfTwo)
        {
            Complex[] chirp = [.. Enumerable.Range(0, length).Select(n => Phasor.Ratio(-(long)n * n, 2L * length))];
            var spectrum = new Complex[size];
            for (int n = 0; n < length; n++)
            {
                spectrum[n] = spectrum[(size - n) % size] = chirp[n].Conj() * (1.0 / size);
            }

            Butterflies(spectrum);
            _bluestein = (chirp, spectrum);
        }
    }

    /// <summary>The length of the arrays that <see cref="Forward"/> works in.</summary>
    public int ScratchLength { get; }

    /// <summary>Transforms the start of the array in place, and overwrites the rest.</summary>
    public void Forward(Complex[] values)
    {
        double scale = 1 / Math.Sqrt(_length);
        if (_bluestein is not var (chirp, spectrum))
        {
            Butterflies(values);
            for (int k = 0; k < values.Length; k++)
            {
                values[k] = new(values[k].Real * scale, values[k].Imaginary * scale);
            }

            return;
        }

        for (int n = 0; n < values.Length; n++)
        {
            values[n] = n < _length ? values[n] * chirp[n] : default;
        }

        Butterflies(values);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = (values[k] * spectrum[k]).Conj();
        }

        Butterflies(values);
        for (int k = 0; k < _length; k++)
        {
            values[k] = values[k].Conj() * chirp[k] * scale;
        }
    }

    private void Butterflies(Complex[] values)
    {
        int size = values.Length;
        for (int i = 1, reversed = 0; i < size; i++)
        {
            int bit = size >> 1;
            for (; (reversed & bit) != 0; bit >>= 1)
            {
                reversed ^= bit;
            }

            reversed |= bit;
            if (i < reversed)
            {
                (values[i], values[reversed]) = (values[reversed], values[i]);
            }
        }

        for (int half = 1; half < size; half *= 2)
        {
            int step = size / (2 * half);
            for (int start = 0; start < size; start += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    Complex even = values[start + k], odd = values[start + k + half] * _twiddles[k * step];
                    values[start + k] = even + odd;
                    values[start + k + half] = even - odd;
                }
            }
        }
    }
}
