using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>
/// The time-domain LMMSE step (HᴴH + λI)⁻¹Hᴴ. Samples are taken in the order 0, N − 1, 1, N − 2, …,
/// which folds the corners that a prefix gives HᴴH into a band of twice the width: O(NL²).
/// </summary>
/// <param name="modem">Says how the frame is sent.</param>
/// <param name="firstTap">The lag of the channel's first tap.</param>
/// <param name="taps">The channel's taps; sample n of the ℓth is at ℓN + n.</param>
internal sealed class Equalizer(Modem modem, int firstTap, int taps)
{
    private readonly int _length = modem.Frame.Length;
    private readonly BandedSolver _solver = new(modem.Frame.Length, Math.Min(modem.Frame.Length - 1, 2 * (taps - 1)));
    private readonly Complex[] _folded = new Complex[modem.Frame.Length];
    private readonly (int Column, Complex Value)[] _row = new (int, Complex)[taps];
    private double _ridge;

    /// <summary>The share of the prior variance that the last solve left, on average over the samples.</summary>
    public double Uncertainty() => Math.Clamp(_ridge * _solver.TraceOfInverse() / _length, 1e-12, 1 - 1e-9);

    /// <summary>Writes what must be added to a guess at the signal to give its LMMSE estimate. The ridge is σ² over the guess's variance.</summary>
    public void Correct(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel, ReadOnlySpan<Complex> guess, double ridge, Span<Complex> correction)
    {
        _solver.Clear();
        Array.Clear(_folded);
        for (int n = 0; n < _length; n++)
        {
            Complex residual = received[n];
            int count = 0;
            for (int tap = 0; tap < taps; tap++)
            {
                (int sample, Complex factor) = modem.SentAt(n - firstTap - tap);
                if (factor != Complex.Zero)
                {
                    Complex value = factor * channel[(tap * _length) + n];
                    residual -= value * guess[sample];
                    _row[count++] = (Fold(sample), value);
                }
            }

            foreach ((int row, Complex value) in _row.AsSpan(0, count))
            {
                Complex conjugate = Complex.Conjugate(value);
                _folded[row] += conjugate * residual;
                foreach ((int column, Complex other) in _row.AsSpan(0, count))
                {
                    if (column <= row)
                    {
                        _solver[row, column] += conjugate * other;
                    }
                }
            }
        }

        _solver.Factor(_ridge = ridge);
        _solver.Solve(_folded);
        for (int n = 0; n < _length; n++)
        {
            correction[n] = _folded[Fold(n)];
        }
    }

    private int Fold(int sample) => Math.Min(2 * sample, (2 * (_length - sample)) - 1);
}
