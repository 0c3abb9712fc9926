namespace Zpdi.Design;

/// <summary>The geometry and the values of one pilot declaration.</summary>
internal static class PilotRuns
{
    /// <summary>Where pilot <paramref name="i"/> of the run sits along the first axis.</summary>
    public static int Position(this Pilot pilot, int i) => pilot.Index + (i * pilot.Stride);

    public static int Cell(this Pilot pilot, int i, Waveform waveform) => pilot.Position(i) + (pilot.Doppler * waveform.FirstAxis);

    public static double EnergyOn(this Pilot pilot, Waveform waveform) => pilot.Energy
        ?? (double)(Span(pilot.Guard, waveform.FirstAxis) * Span(pilot.DopplerGuard ?? waveform.DopplerAxis, waveform.DopplerAxis));

    public static Complex Value(this Pilot pilot, int i, Waveform waveform)
    {
        long length = pilot.Count;
        Complex factor = pilot.ZadoffChuRoot is { } root
            ? Phasor.Ratio(-(root % (2 * length)) * (i * (i + (length % 2)) % (2 * length)), 2 * length)
            : pilot.Values?[i] ?? Complex.One;
        return Math.Sqrt(pilot.EnergyOn(waveform)) * Phasor.Turns(pilot.Phase / (2 * Math.PI)) * factor;
    }

    /// <summary>The guard, along each axis, that it would take to cover a cell.</summary>
    public static (int Guard, int DopplerGuard) DistanceTo(this Pilot pilot, int cell, Waveform waveform)
    {
        int size = waveform.FirstAxis, position = cell % size, last = pilot.Count - 1;
        int below = Math.Max(0, Math.Min(last, (position - pilot.Index) / pilot.Stride));
        int To(int i) => Cyclic(position, pilot.Position(i), size);
        return (Math.Min(Math.Min(To(0), To(last)), Math.Min(To(below), To(Math.Min(last, below + 1)))),
            Cyclic(cell / size, pilot.Doppler, waveform.DopplerAxis));
    }

    /// <summary>Every cell of the run's guard region once, its pilots included.</summary>
    public static IEnumerable<int> Region(this Pilot pilot, Waveform waveform)
    {
        int[] bins = [.. Enumerable.Range(0, waveform.DopplerAxis).Where(m => !(Cyclic(m, pilot.Doppler, waveform.DopplerAxis) > pilot.DopplerGuard))];
        int size = waveform.FirstAxis, guard = Math.Min(pilot.Guard, size);
        int first = pilot.Index - guard;
        for (int i = 0, next = first; i < pilot.Count; i++)
        {
            for (next = Math.Max(next, pilot.Position(i) - guard); next <= pilot.Position(i) + guard && next < first + size; next++)
            {
                foreach (int bin in bins)
                {
                    yield return ((next + size) % size) + (bin * size);
                }
            }
        }
    }

    public static IEnumerable<int> Region(this Nulls nulls, Waveform waveform) =>
        Enumerable.Range(0, waveform.DopplerAxis).SelectMany(bin => Enumerable.Range(nulls.First + (bin * waveform.FirstAxis), nulls.Count));

    private static long Span(int guard, int size) => Math.Min((2L * guard) + 1, size);

    private static int Cyclic(int a, int b, int size) => Math.Min(Math.Abs(a - b), size - Math.Abs(a - b));
}
