namespace Zpdi.Design;

/// <summary>The checks that need no mathematics. Later ones rely on earlier ones, so only the first fault is ever asked for.</summary>
internal static class WellFormed
{
    private static readonly Site Pattern = new(Part.Pattern);
    private static readonly Site PrefixSite = new(Part.Pattern, "Prefix");

    public static Finding? FirstFault(PilotLayout layout) => Faults(layout).FirstOrDefault(fault => fault is not null);

    private static IEnumerable<Finding?> Faults(PilotLayout layout)
    {
        object?[] parts = [layout.Waveform, layout.Basis, .. layout.Pilots, .. layout.Nulls];
        yield return Require.That(parts.All(part => part is not null), Pattern, $"The layout's waveform, its basis, or one of its pilots or nulls is null.");
        yield return Require.That(WaveformKind.TryLower(layout.Waveform) is not null, new(Part.Waveform), WaveformKind.Unknown(layout.Waveform));
        yield return Require.That(BasisKind.TryLower(layout.Basis) is not null, new(Part.Basis), BasisKind.Unknown(layout.Basis));

        WaveformModel waveform = WaveformKind.ModelOf(layout.Waveform);
        long length = (long)waveform.FirstAxis * waveform.DopplerAxis;
        IEnumerable<Finding?> faults = SizeFaults(layout, waveform, length)
            .Concat(PatternFaults(layout, waveform))
            .Concat(CellFaults.Of(layout, waveform))
            .Concat(ChannelFaults.Of(layout))
            .Concat(BasisKind.FamilyOf(layout.Basis).Faults((int)length));
        foreach (Finding? fault in faults)
        {
            yield return fault;
        }
    }

    private static IEnumerable<Finding?> SizeFaults(PilotLayout layout, WaveformModel waveform, long length) =>
    [
        Require.AtLeast(waveform.FirstAxis, 1, waveform.SizeSite),
        Require.WithinLimit(length, Limits.FrameLength, "samples in a frame", waveform.SizeSite),
        .. waveform.Faults(),
        Require.AtLeast(layout.Taps, 1, Site.Taps),
        Require.WithinLimit(layout.Taps, Limits.Taps, "taps", Site.Taps),
        Require.Within(layout.Taps, 1, length, Site.Taps),
    ];

    private static IEnumerable<Finding?> PatternFaults(PilotLayout layout, WaveformModel waveform) =>
    [
        Require.That(layout.EffectivePrefix is >= Prefix.Cyclic and <= Prefix.ChirpPeriodic, PrefixSite,
            $"Prefix is {(int)layout.EffectivePrefix}, which is none of Cyclic, ZeroPadding and ChirpPeriodic. Use one of those."),
        Require.That(layout.Prefix != Prefix.ChirpPeriodic || waveform.ChirpPrefix is not null, PrefixSite,
            $"Prefix.ChirpPeriodic is for AFDM only. Use Prefix.Cyclic or Prefix.ZeroPadding."),
        Require.That(layout.Pilots.Count > 0, Pattern, $"The layout has no pilot; it needs at least one. Add a [Pilot] attribute."),
        Require.WithinLimit(layout.Pilots.Count + layout.Nulls.Count, Limits.Declarations,
            "Pilot and Nulls declarations (Count and Stride declare a whole run in one)", Pattern),
    ];
}
