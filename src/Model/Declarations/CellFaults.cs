using System.Numerics;

namespace Zpdi.Design;

/// <summary>Checks a layout's pilots and nulls against its grid. Later checks rely on earlier ones.</summary>
internal static class CellFaults
{
    public static IEnumerable<Finding?> Of(PilotLayout layout, WaveformModel waveform)
    {
        HashSet<int> taken = [];
        IEnumerable<Finding?> OfPilot(Pilot pilot, int index)
        {
            Site At(string argument) => new(Part.Pilot, argument, index);
            return PlaceFaults(pilot, waveform, At)
                .Concat(ValueFaults(pilot, At))
                .Concat(RunFaults(pilot, waveform, At))
                .Concat(Enumerable.Range(0, Math.Max(0, pilot.Count)).Select(i => Claim(pilot.Cell(i, layout.Waveform), At("index"))));
        }

        Finding? Claim(int cell, Site site) => taken.Add(cell)
            ? null
            : new(Rule.Malformed, site, $"Two pilots share {waveform.NameOf(cell)}; a cell holds one. Move or remove this pilot.");

        return layout.Pilots.SelectMany(OfPilot).Concat(layout.Nulls.SelectMany((nulls, index) => NullsFaults(nulls, index, waveform)));
    }

    private static IEnumerable<Finding?> PlaceFaults(Pilot pilot, WaveformModel waveform, Func<string, Site> at) =>
    [
        Require.Within(pilot.Index, 0, waveform.FirstAxis - 1, at("index")),
        Require.That(waveform.HasDopplerAxis || pilot.Doppler == 0, at("doppler"),
            $"doppler is {pilot.Doppler}, but only OTFS has Doppler bins. Leave it out."),
        Require.Within(pilot.Doppler, 0, waveform.DopplerAxis - 1, at("doppler")),
        Require.Within(pilot.Energy ?? 1, Limits.FaintestEnergy, Limits.LoudestEnergy, at("Energy")),
        Require.Finite(pilot.Phase, at("Phase")),
        Require.AtLeast(pilot.Guard, 0, at("Guard")),
        Require.That(waveform.HasDopplerAxis || pilot.DopplerGuard is null or 0, at("DopplerGuard"),
            $"DopplerGuard is {pilot.DopplerGuard}, but only OTFS has Doppler bins. Leave it out."),
        Require.AtLeast(pilot.DopplerGuard ?? 0, 0, at("DopplerGuard")),
    ];

    private static IEnumerable<Finding?> ValueFaults(Pilot pilot, Func<string, Site> at) => pilot.Values is not { } values ? [] :
    [
        Require.That(values.Count > 0, at("Values"), $"Values is empty, but needs an I/Q pair for each pilot. Fill it, or leave it out."),
        Require.That(values.Count == pilot.Count, at("Values"),
            $"Values holds {values.Count} I/Q pairs, but Count is {pilot.Count}. Give one pair for each pilot."),
        Require.That(values.All(value => value.Energy() is >= Limits.FaintestEnergy and <= Limits.LoudestEnergy), at("Values"),
            $"Values holds a pair that is 0, not finite, or outside the magnitudes 1e-6 to 1e6. Use [Nulls] for an empty cell, and Energy for the scale."),
        Require.That(pilot.ZadoffChuRoot is null, at("ZadoffChuRoot"), $"Both Values and ZadoffChuRoot give the values of this run. Remove one."),
    ];

    private static IEnumerable<Finding?> RunFaults(Pilot pilot, WaveformModel waveform, Func<string, Site> at)
    {
        yield return Require.AtLeast(pilot.Count, 1, at("Count"));
        yield return Require.AtLeast(pilot.Stride, 1, at("Stride"));
        int end = waveform.FirstAxis - 1;
        long last = pilot.Index + ((pilot.Count - 1L) * pilot.Stride);
        int fitting = 1 + ((end - pilot.Index) / pilot.Stride);
        yield return Require.That(last <= end, at("Count"),
            $"The run's last pilot falls at {last}, but the axis ends at {end}. Lower Count to {fitting}, or lower Stride.");
        if (pilot.ZadoffChuRoot is { } root)
        {
            yield return Require.That(root > 0 && BigInteger.GreatestCommonDivisor(root, pilot.Count).IsOne, at("ZadoffChuRoot"),
                $"ZadoffChuRoot is {root}, but must be positive and share no factor with Count = {pilot.Count}. A root of 1 always fits.");
        }
    }

    private static IEnumerable<Finding?> NullsFaults(Nulls nulls, int index, WaveformModel waveform)
    {
        yield return Require.Within(nulls.First, 0, waveform.FirstAxis - 1, new(Part.Nulls, "first", index));
        yield return Require.Within(nulls.Count, 1, waveform.FirstAxis - nulls.First, new(Part.Nulls, "count", index));
    }
}
