using MathNet.Numerics.LinearAlgebra;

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
    public static TapMetric OfPayload(Frame frame) => frame.Waveform.CellsAreTones ? new(DelayBasis.ByDifference(frame)) : Identity;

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

    /// <summary>Rows whose plain energy, on any input, is the weighed energy of one port's taps.</summary>
    public RowBlock[] Whiten(RowBlock[] taps, Frame frame)
    {
        if (_byDifference is null)
        {
            return [.. taps.GroupBy(tap => tap.Samples).Select(shared => new RowBlock(shared.Key, [.. shared.SelectMany(tap => tap.Rows)]))];
        }

        var delays = new DelayBasis(frame);
        Matrix<Complex> root = delays.Root;
        int[] observed = frame.Echoes.Observed;
        int[][] places = [.. taps.Select(tap => tap.Samples.Select(n => Array.BinarySearch(observed, n)).ToArray())];
        Complex[] Mix(int direction, int q)
        {
            var row = new Complex[observed.Length];
            for (int tap = 0; tap < taps.Length; tap++)
            {
                Complex factor = root[direction, tap];
                Complex[] own = taps[tap].Rows[q];
                for (int i = 0; i < own.Length; i++)
                {
                    row[places[tap][i]] += factor * own[i];
                }
            }

            return row;
        }

        IEnumerable<int> seen = Enumerable.Range(0, taps.Length).Where(direction => delays.Strengths[direction] > Unseen);
        return [new(observed, [.. seen.SelectMany(direction => taps[0].Rows.Select((_, q) => Mix(direction, q)))])];
    }
}

/// <summary>Linear statistics of the received frame that read the same samples.</summary>
internal sealed record RowBlock(int[] Samples, Complex[][] Rows);
