namespace Zpdi.Design;

/// <summary>A change that removes a finding and brings no new one.</summary>
internal sealed record Mend(string Kind, string Title, PilotLayout Layout);

/// <summary>Proposes changes for a finding, and judges each before it is offered.</summary>
internal static class Mends
{
    public static Mend? For(Verdict verdict, Finding finding, CancellationToken cancellation) => verdict.Analysis is { } analysis
        ? Candidates(analysis, finding, cancellation).FirstOrDefault(mend => Heals(verdict, finding, Verdict.Compute(mend.Layout, cancellation)))
        : null;

    private static IEnumerable<Mend> Candidates(Analysis analysis, Finding finding, CancellationToken cancellation)
    {
        PilotLayout layout = analysis.Layout;
        Rule rule = finding.Rule;
        if ((rule == Rule.Leak || rule == Rule.Cancellation) && Guards.Widen(analysis) is { } wider)
        {
            yield return new("WidenGuard", "Widen the guard to the smallest sound one", layout with { Pilots = wider });
        }
        else if (rule == Rule.WideGuard)
        {
            // A default energy shrinks with the guard. If that costs too much, it is written out as it was.
            IReadOnlyList<Pilot> narrow = Guards.Narrow(analysis).Pilots;
            var mend = new Mend("NarrowGuard", "Narrow the guard to the smallest sound one", layout with { Pilots = narrow });
            yield return mend;
            yield return mend with { Layout = layout with { Pilots = [.. narrow.Select((pilot, i) => pilot with { Energy = layout.Pilots[i].EnergyOn(layout.Waveform) })] } };
        }
        else if (rule == Rule.Count || rule == Rule.Rank || rule == Rule.Noise)
        {
            for (int order = Math.Min(layout.Basis.Order - 1, analysis.Facts.Observations / layout.Taps); order > 0; order--)
            {
                yield return new("LowerOrder", Invariant($"Lower the order to {order}"), layout with { Basis = layout.Basis with { Order = order } });
            }
        }
        else if (rule == Rule.Coverage && layout.Mobility is { } mobility)
        {
            Mend mend = Cover(layout, mobility, finding.Site, analysis.Frame.Length);
            yield return Verdict.Compute(mend.Layout, cancellation).Analysis is { Facts.Leakage: > 0 } leaking && !layout.AllowLeakage && Guards.Widen(leaking) is { } guards
                ? mend with { Title = mend.Title + " and widen the guard", Layout = mend.Layout with { Pilots = guards } }
                : mend;
        }
    }

    private static Mend Cover(PilotLayout layout, Mobility mobility, Site site, int frameLength)
    {
        if (site == Site.Taps)
        {
            int taps = (int)Math.Min(int.MaxValue, Coverage.Taps(mobility));
            return new("AddTaps", Invariant($"Raise the taps to {taps}"), layout with { Taps = taps });
        }

        double cycles = Coverage.Cycles(mobility, frameLength);
        BasisFamily family = BasisKind.FamilyOf(layout.Basis);
        Basis basis = family.Widened(cycles) with { Order = (int)Math.Min(int.MaxValue, Math.Max(family.Order, family.LeastOrder(cycles))) };
        return new("RaiseOrder", site == Site.Order ? Invariant($"Raise the order to {basis.Order}") : "Raise the half bandwidth", layout with { Basis = basis });
    }

    private static bool Heals(Verdict before, Finding finding, Verdict after)
    {
        // Where only cancellation can stop a leak, its warning is part of the mend.
        bool Inherent(Finding found) => finding.Rule == Rule.Leak && found.Rule == Rule.Cancellation;
        static (Rule, bool) Kind(Finding found) => (found.Rule, found.Rule == Rule.Coverage && found.Site == Site.Taps);
        return after.Findings.All(found => Inherent(found) || (Kind(found) != Kind(finding) && before.Findings.Any(old => Kind(old) == Kind(found))));
    }
}
