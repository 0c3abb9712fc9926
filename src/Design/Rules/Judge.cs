namespace Zpdi.Design;

/// <summary>Holds the facts of a layout against the rules, and words what it finds.</summary>
internal sealed class Judge(Analysis analysis)
{
    private const double MaxNoiseGain = 1;
    private const double MaxConditionNumber = 1e10;

    private readonly PilotLayout _layout = analysis.Layout;
    private readonly LayoutFacts _facts = analysis.Facts;
    private readonly WaveformModel _waveform = analysis.Frame.Waveform;
    private readonly BasisFamily _basis = analysis.Frame.Basis;

    private int Order => _layout.Basis.Order;

    private int Unknowns => Order * _layout.Taps;

    public IReadOnlyList<Finding> Findings() =>
        [.. new[] { Leak(), Count() ?? Rank() ?? Noise(), Cancellation(), Doppler(), Delay(), WideGuard(), Coupling() }.OfType<Finding>()];

    private Finding? Leak()
    {
        if (_facts.Leakage == 0 || _layout.AllowLeakage)
        {
            return null;
        }

        (Site site, string mend) = Guards.Widen(analysis) is { } pilots ? GuardChange(pilots) : NoGuardHelps();
        return new(Rule.Leak, site,
            $"Payload leaks into the channel estimate: ε_PDI is {_facts.Leakage:0.0e+0} and must be 0. {analysis.LeakingCells.Length} payload cells leak, {_waveform.NameOf(analysis.WorstCell)} the most. {mend}.");
    }

    private (Site, string) NoGuardHelps()
    {
        const string Lead = "No guard that leaves any payload stops it: ";
        const string Accept = ", or accept the error floor with AllowLeakage = true";
        Prefix natural = (_layout with { Prefix = null }).EffectivePrefix;
        if (_waveform.SpreadsOverTime && !_basis.LetsLeakageCancel)
        {
            return (new(Part.Basis), Lead + "use CeBasis, whose leakage can cancel on this waveform" + Accept);
        }

        if (_waveform.SpreadsOverTime && _layout.EffectivePrefix != natural)
        {
            return (new(Part.Pattern, "Prefix"), $"{Lead}set Prefix = Prefix.{natural}{Accept}");
        }

        return _waveform.MistuningFor(Order) is { } mistuning
            ? (mistuning.Site, Lead + mistuning.Advice + Accept)
            : (_waveform.SizeSite, Lead + "use a larger grid or fewer taps or pilots" + Accept);
    }

    private Finding? Count()
    {
        if (Unknowns <= _facts.Observations)
        {
            return null;
        }

        int most = _facts.Observations / _layout.Taps;
        string bins = _waveform.HasDopplerAxis && most == _waveform.DopplerAxis ? " (Q ≤ M, the Doppler bins)" : "";
        return most == 0
            ? new(Rule.Count, Site.Taps, $"The {_layout.Taps} taps need at least as many observations, but the pilots give {_facts.Observations}. Lower the taps, or add a pilot.")
            : new(Rule.Count, Site.Order,
                $"Order {Order} on {_layout.Taps} taps makes {Unknowns} unknowns, but the pilots give only {_facts.Observations} observations. Lower the order to at most {most}{bins}, or add a pilot.");
    }

    private Finding? Rank()
    {
        if (_facts.Rank == Unknowns)
        {
            return null;
        }

        int most = analysis.Gram.LeastBlockRank;
        (Site site, string mend) = most == 0 || _layout.Pilots.Sum(pilot => pilot.Count) < _waveform.FewestPilots(_layout.Taps)
            ? (new Site(Part.Pilot, "Count"), Invariant($"Add pilots or spread them out until they can separate {_layout.Taps} taps"))
            : (Site.Order, Invariant($"Lower the order to {most} or less{OrOversampling}, or add pilots"));
        return new(Rule.Rank, site, $"R_pp has rank {_facts.Rank}, but the {Unknowns} unknowns need rank {Unknowns}: the pilots cannot tell some of them apart. {mend}.");
    }

    private string OrOversampling => _basis.IsOversampled ? ", lower the oversampling" : "";

    private Finding? Noise()
    {
        if (_facts is not { NoiseGain: { } gain, ConditionNumber: { } condition })
        {
            return null;
        }

        // Where the gain is exactly 1 on paper, rounding must not decide.
        if (gain > MaxNoiseGain * (1 + 1e-9))
        {
            return new(Rule.Noise, Order > 1 ? Site.Order : new(Part.Pilot, "Energy"),
                $"The noise gain is {gain:G3}, above the limit of {MaxNoiseGain}: the estimate is noisier than the samples (κ(R_pp) = {condition:0.0e+0}). {(Order > 1 ? $"Lower the order{OrOversampling}, or raise" : "Raise")} the pilots' Energy {gain:G3}-fold.");
        }

        return condition <= MaxConditionNumber ? null : new(Rule.Noise, Site.Order,
            $"κ(R_pp) is {condition:0.0e+0}, above the limit of {MaxConditionNumber:0e+0}: single-precision results lose most of their digits. Lower the order{OrOversampling}, or spread the pilots out.");
    }

    private Finding? Cancellation()
    {
        if (_facts.DisjointSupport || _facts.Leakage > 0)
        {
            return null;
        }

        (Site site, string mend) = !_waveform.SpreadsOverTime && Guards.Widen(analysis) is { } pilots && !pilots.SequenceEqual(_layout.Pilots)
            ? GuardChange(pilots)
            : (new(Part.Pilot, "Guard"), "No guard that leaves any payload parts them here, so simulate the real channel and suppress this warning if its floor is acceptable");
        return new(Rule.Cancellation, site,
            $"The echoes of {analysis.Frame.PayloadCells.Count(analysis.Frame.Echoes.InReach)} payload cells overlap the pilots' in time, where the disjoint-support rule allows none. Their leakage cancels for this basis, but returns for a channel outside it. {mend}.");
    }

    private Finding? Doppler()
    {
        if (_layout.Mobility is not { } mobility)
        {
            return null;
        }

        double cycles = Coverage.Cycles(mobility, _facts.FrameLength);
        long least = _basis.LeastOrder(cycles);
        string channel = Invariant($"{mobility.SpeedKmh:G6} km/h (a Doppler of {mobility.MaxDopplerHz:0.#} Hz, {cycles:G3} cycles per frame)");
        if (Order < least)
        {
            string pilots = least * _layout.Taps > _facts.Observations ? ", and add pilots to observe it or shorten the frame" : "";
            return new(Rule.Coverage, Site.Order, $"The order is {Order}, but {channel} needs Q_min = {least}. Raise the order to {least}{pilots}.");
        }

        return _basis.TooNarrow(cycles, channel);
    }

    private Finding? Delay() => _layout.Mobility is { } mobility && Coverage.Taps(mobility) is var least && _layout.Taps < least
        ? new(Rule.Coverage, Site.Taps,
            $"There are {_layout.Taps} taps, but a delay of {mobility.MaxDelaySeconds:G4} s ({mobility.MaxDelaySeconds * mobility.SampleRateHz:G4} samples) needs {least}. Raise the taps to {least}, and widen the guards to match.")
        : null;

    private Finding? WideGuard()
    {
        if (_facts.Leakage > 0 || Guards.Narrow(analysis) is not (var pilots, > 0 and var freed))
        {
            return null;
        }

        (Site site, string mend) = GuardChange(pilots);
        return new(Rule.WideGuard, site, $"The guard is wider than this layout needs. {mend} to free {freed} cells for payload.");
    }

    private Finding? Coupling() => _facts.Zppl ? null : new(Rule.Coupled, new(Part.Pilot, "index", _layout.Pilots.Count - 1),
        $"The pilots' echoes couple the {_layout.Taps} taps (no ZPPL), so all {Unknowns} coefficients are estimated jointly from {_facts.Observations} samples. Pilots whose echoes do not overlap would give a cheaper estimator for each tap.");

    /// <summary>Words the step from the declared guards to others, and points at the first argument that changes.</summary>
    private (Site, string) GuardChange(IReadOnlyList<Pilot> pilots)
    {
        List<(Site Site, string Text)> changes = [];
        for (int index = 0; index < pilots.Count; index++)
        {
            (Pilot old, Pilot mended) = (_layout.Pilots[index], pilots[index]);
            string which = pilots.Count > 1 ? Invariant($" on the pilot at {old.Index}") : "";
            foreach ((string name, int? from, int? to) in new[] { ("Guard", old.Guard, mended.Guard), ("DopplerGuard", old.DopplerGuard, mended.DopplerGuard) })
            {
                if (from != to)
                {
                    changes.Add((new(Part.Pilot, name, index), Invariant($"{name} = {to} (now {from}){which}")));
                }
            }
        }

        const int Named = 3;
        string more = changes.Count > Named ? Invariant($" and {changes.Count - Named} more like them") : "";
        return (changes[0].Site, "Set " + string.Join(" and ", changes.Take(Named).Select(change => change.Text)) + more);
    }
}
