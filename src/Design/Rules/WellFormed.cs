namespace Zpdi.Design;

/// <summary>The checks that need no mathematics. Later ones rely on earlier ones, so only the first fault is ever asked for.</summary>
internal static class WellFormed
{
    // Beyond these, single-precision weights or results would overflow.
    private const double Faintest = 1e-12;
    private const double Loudest = 1e12;

    public static Finding? FirstFault(PilotLayout layout) => Faults(layout).FirstOrDefault(fault => fault is not null);

    public static IEnumerable<Finding> Faults(Basis basis, int length) => BasisFaults(basis, length).OfType<Finding>();

    private static IEnumerable<Finding?> Faults(PilotLayout layout)
    {
        Waveform waveform = layout.Waveform;
        yield return Unless(waveform is not null && layout.Basis is not null && layout.Pilots.All(pilot => pilot is not null) && layout.Nulls.All(nulls => nulls is not null),
            new(Part.Pattern), $"The layout's waveform, its basis, or one of its pilots or nulls is null.");
        yield return AtLeast(waveform!.FirstAxis, 1, Site.FirstAxis(waveform));
        yield return AtLeast(waveform.DopplerAxis, 1, new(Part.Waveform, "dopplerBins"));
        long length = (long)waveform.FirstAxis * waveform.DopplerAxis;
        yield return AtMost(length, Limits.FrameLength, "samples in a frame", Site.FirstAxis(waveform));
        if (waveform is Afdm afdm)
        {
            yield return Finite(afdm.C1, new(Part.Waveform, "c1"));
            yield return Finite(afdm.C2, new(Part.Waveform, "c2"));
        }

        yield return AtLeast(layout.Taps, 1, Site.Taps);
        yield return AtMost(layout.Taps, Limits.Taps, "taps", Site.Taps);
        yield return Within(layout.Taps, 1, length, Site.Taps);
        Site prefix = new(Part.Pattern, "Prefix");
        yield return Unless(layout.EffectivePrefix is >= Prefix.Cyclic and <= Prefix.ChirpPeriodic, prefix,
            $"Prefix is {(int)layout.EffectivePrefix}, which is none of Cyclic, ZeroPadding and ChirpPeriodic. Use one of those.");
        yield return Unless(layout.Prefix != Prefix.ChirpPeriodic || waveform is Afdm, prefix,
            $"Prefix.ChirpPeriodic is for AFDM only. Use Prefix.Cyclic or Prefix.ZeroPadding.");
        yield return Unless(layout.Pilots.Count > 0, new(Part.Pattern), $"The layout has no pilot; it needs at least one. Add a [Pilot] attribute.");
        yield return AtMost(layout.Pilots.Count + layout.Nulls.Count, Limits.Declarations, "Pilot and Nulls declarations (Count and Stride declare a whole run in one)", new(Part.Pattern));

        HashSet<int> taken = [];
        foreach (Finding? fault in layout.Pilots.SelectMany((pilot, index) => PilotFaults(pilot, index, waveform, taken))
            .Concat(layout.Nulls.SelectMany((nulls, index) => NullsFaults(nulls, index, waveform)))
            .Concat(ChannelFaults(layout))
            .Concat(BasisFaults(layout.Basis!, (int)length)))
        {
            yield return fault;
        }
    }

    private static IEnumerable<Finding?> BasisFaults(Basis basis, int length)
    {
        yield return AtLeast(basis.Order, 1, Site.Order);
        yield return AtMost(basis.Order, Limits.Order, "basis functions", Site.Order);
        if (basis is GceBasis gce)
        {
            Site site = new(Part.Basis, "oversampling");
            yield return AtLeast(gce.Oversampling, 1, site);
            yield return AtMost(gce.Oversampling, Limits.Oversampling, "functions in a Doppler bin", site);
        }

        if (basis is DpssBasis dpss)
        {
            yield return Unless(dpss.TimeHalfBandwidth > 0 && dpss.TimeHalfBandwidth < length / 2.0, new(Part.Basis, "timeHalfBandwidth"),
                $"timeHalfBandwidth is {dpss.TimeHalfBandwidth}, but must lie above 0 and below N/2 = {length / 2.0}. Set it to the highest Doppler frequency, in cycles per frame.");
        }

        if (basis is DpssBasis or LegendreBasis)
        {
            yield return basis.Order <= length ? null : new(Rule.Count, Site.Order,
                $"The order is {basis.Order}, but a frame has only {length} samples to observe it with. Lower the order.");
            yield return AtMost((long)basis.Order * length, Limits.TableEntries, "entries in the table of this basis (order × samples; GceBasis needs no such table)", Site.Order);
        }
    }

    private static IEnumerable<Finding?> PilotFaults(Pilot pilot, int index, Waveform waveform, HashSet<int> taken)
    {
        Site At(string argument) => new(Part.Pilot, argument, index);
        yield return Within(pilot.Index, 0, waveform.FirstAxis - 1, At("index"));
        yield return Unless(waveform is Otfs || pilot.Doppler == 0, At("doppler"), $"doppler is {pilot.Doppler}, but only OTFS has Doppler bins. Leave it out.");
        yield return Within(pilot.Doppler, 0, waveform.DopplerAxis - 1, At("doppler"));
        yield return Within(pilot.Energy ?? 1, Faintest, Loudest, At("Energy"));
        yield return Finite(pilot.Phase, At("Phase"));
        yield return AtLeast(pilot.Guard, 0, At("Guard"));
        yield return Unless(waveform is Otfs || pilot.DopplerGuard is null or 0, At("DopplerGuard"), $"DopplerGuard is {pilot.DopplerGuard}, but only OTFS has Doppler bins. Leave it out.");
        yield return AtLeast(pilot.DopplerGuard ?? 0, 0, At("DopplerGuard"));
        if (pilot.Values is { } values)
        {
            yield return Unless(values.Count > 0, At("Values"), $"Values is empty, but needs an I/Q pair for each pilot. Fill it, or leave it out.");
            yield return Unless(values.Count == pilot.Count, At("Values"), $"Values holds {values.Count} I/Q pairs, but Count is {pilot.Count}. Give one pair for each pilot.");
            yield return Unless(values.All(value => value.Energy() is >= Faintest and <= Loudest), At("Values"),
                $"Values holds a pair that is 0, not finite, or outside the magnitudes 1e-6 to 1e6. Use [Nulls] for an empty cell, and Energy for the scale.");
            yield return Unless(pilot.ZadoffChuRoot is null, At("ZadoffChuRoot"), $"Both Values and ZadoffChuRoot give the values of this run. Remove one.");
        }

        yield return AtLeast(pilot.Count, 1, At("Count"));
        yield return AtLeast(pilot.Stride, 1, At("Stride"));
        long last = pilot.Index + ((pilot.Count - 1L) * pilot.Stride);
        yield return Unless(last < waveform.FirstAxis, At("Count"),
            $"The run's last pilot falls at {last}, but the axis ends at {waveform.FirstAxis - 1}. Lower Count to {1 + ((waveform.FirstAxis - 1 - pilot.Index) / pilot.Stride)}, or lower Stride.");
        if (pilot.ZadoffChuRoot is { } root)
        {
            yield return Unless(root > 0 && System.Numerics.BigInteger.GreatestCommonDivisor(root, pilot.Count).IsOne, At("ZadoffChuRoot"),
                $"ZadoffChuRoot is {root}, but must be positive and share no factor with Count = {pilot.Count}. A root of 1 always fits.");
        }

        for (int i = 0; i < pilot.Count; i++)
        {
            if (!taken.Add(pilot.Cell(i, waveform)))
            {
                yield return new(Rule.Malformed, At("index"), $"Two pilots share {CellNames.Of(pilot.Cell(i, waveform), waveform)}; a cell holds one. Move or remove this pilot.");
            }
        }
    }

    private static IEnumerable<Finding?> NullsFaults(Nulls nulls, int index, Waveform waveform)
    {
        yield return Within(nulls.First, 0, waveform.FirstAxis - 1, new(Part.Nulls, "first", index));
        yield return Within(nulls.Count, 1, waveform.FirstAxis - nulls.First, new(Part.Nulls, "count", index));
    }

    private static IEnumerable<Finding?> ChannelFaults(PilotLayout layout)
    {
        if (layout.Mobility is { } mobility)
        {
            yield return Within(mobility.SpeedKmh, 0, 1e6, new(Part.Mobility, "speedKmh"));
            yield return Within(mobility.CarrierHz, 1, 1e15, new(Part.Mobility, "carrierHz"));
            yield return Within(mobility.SampleRateHz, 1, 1e15, new(Part.Mobility, "sampleRateHz"));
            yield return Within(mobility.MaxDelaySeconds, 0, 1e3, new(Part.Mobility, "MaxDelaySeconds"));
        }

        if (layout.Wiener is { } wiener)
        {
            Site powers = new(Part.Wiener, "TapPowers");
            yield return Unless(layout.Mobility is not null, new(Part.Wiener), $"A Wiener estimator is tuned to a speed, but the layout declares none. Add a [Mobility] attribute.");
            yield return Within(wiener.SnrDb, -100, 100, new(Part.Wiener, "snrDb"));
            yield return Unless(wiener.TapPowers.Count == 0 || wiener.TapPowers.Count == layout.Taps, powers,
                $"TapPowers holds {wiener.TapPowers.Count} values, but there are {layout.Taps} taps. Give one for each tap.");
            yield return Unless(wiener.TapPowers.All(power => power is >= 0 and <= Loudest) && (wiener.TapPowers.Count == 0 || wiener.TapPowers.Sum() > 0), powers,
                $"TapPowers must be finite, none negative and not all 0. Give linear powers, not decibels.");
        }
    }

    private static Finding? AtLeast(int value, int least, Site site) =>
        Unless(value >= least, site, $"{site.Argument} is {value}, but must be at least {least}. Raise it.");

    private static Finding? Within(double value, double least, double most, Site site) =>
        Unless(value >= least && value <= most, site, $"{site.Argument} is {value:G10}, but must be from {least:G10} to {most:G10}. Choose a value in that range.");

    private static Finding? Finite(double value, Site site) =>
        Unless(!double.IsNaN(value) && !double.IsInfinity(value), site, $"{site.Argument} is {value}, but must be a finite number. Correct it.");

    private static Finding? AtMost(long value, int limit, string what, Site site) =>
        value <= limit ? null : new(Rule.TooLarge, site, $"The layout has {value} {what}; the limit is {limit}. Use fewer.");

    private static Finding? Unless(bool sound, Site site, FormattableString message) => sound ? null : new(Rule.Malformed, site, message);
}
