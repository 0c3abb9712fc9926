using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Zpdi.Design;

/// <summary>T: how errors on the taps add up. It is the identity, or on OFDM the mean over the subcarriers in use.</summary>
internal sealed class TapMetric
{
    /// <summary>A direction of the taps that the subcarriers see this faintly is not seen.</summary>
    private const double Unseen = 1e-12;

    // T[ℓ, ℓ′] for each ℓ − ℓ′ modulo the subcarriers; null for the identity.
    private readonly Complex[]? _byDifference;

    private TapMetric(Complex[]? byDifference) => _byDifference = byDifference;

    public static TapMetric Identity { get; } = new(null);

    /// <summary>The error as the payload of a frame meets it.</summary>
    public static TapMetric OfPayload(Frame frame)
    {
        if (!frame.Waveform.CellsAreTones)
        {
            return Identity;
        }

        Complex[] used = [.. frame.Cells.Select(kind => kind is CellKind.Payload or CellKind.Pilot ? Complex.One : Complex.Zero)];
        frame.Transform.Modulate(used, used);
        return new([.. used.Select(sum => sum / used[0].Real)]);
    }

    /// <summary>vᴴTv, for values on neighbouring taps.</summary>
    public double Energy(ReadOnlySpan<Complex> values)
    {
        double energy = 0;
        for (int a = 0; a < values.Length; a++)
        {
            energy += values[a].Energy();
            if (_byDifference is { } t && values[a] != Complex.Zero)
            {
                Complex earlier = Complex.Zero;
                for (int b = 0; b < a; b++)
                {
                    earlier += t[(a - b) % t.Length] * values[b];
                }

                energy += 2 * (values[a].Conj() * earlier).Real;
            }
        }

        return Math.Max(0, energy);
    }

    /// <summary>Rows whose plain energy, on any input, is the weighed energy of the taps' own rows.</summary>
    public RowBlock[] Whiten(RowBlock[] taps, Frame frame)
    {
        if (_byDifference is not { } t)
        {
            return [.. taps.GroupBy(tap => tap.Samples).Select(shared => new RowBlock(shared.Key, [.. shared.SelectMany(tap => tap.Rows)]))];
        }

        Complex Entry(int a, int b) => a >= b ? t[(a - b) % t.Length] : t[(b - a) % t.Length].Conj();
        Svd<Complex> svd = Matrix<Complex>.Build.Dense(taps.Length, taps.Length, Entry).Svd();
        int[] observed = frame.Echoes.Observed;
        int[][] places = [.. taps.Select(tap => tap.Samples.Select(n => Array.BinarySearch(observed, n)).ToArray())];
        Complex[] Mix(int direction, int q)
        {
            var row = new Complex[observed.Length];
            for (int tap = 0; tap < taps.Length; tap++)
            {
                Complex factor = svd.VT[direction, tap].Times(Math.Sqrt(svd.S[direction].Real));
                Complex[] own = taps[tap].Rows[q];
                for (int i = 0; i < own.Length; i++)
                {
                    row[places[tap][i]] += factor * own[i];
                }
            }

            return row;
        }

        IEnumerable<int> seen = Enumerable.Range(0, taps.Length).Where(direction => svd.S[direction].Real > Unseen);
        return [new(observed, [.. seen.SelectMany(direction => taps[0].Rows.Select((_, q) => Mix(direction, q)))])];
    }
}

/// <summary>Linear statistics of the received frame that read the same samples.</summary>
internal sealed record RowBlock(int[] Samples, Complex[][] Rows);
