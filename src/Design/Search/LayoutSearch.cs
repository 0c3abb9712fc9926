namespace Zpdi.Design;

/// <summary>What a layout is sought for.</summary>
/// <param name="Waveform">The waveform and its size.</param>
/// <param name="Channel">The channel.</param>
/// <param name="SnrDb">Es/N0 of a payload symbol.</param>
/// <param name="MaxOverhead">The largest share of cells that may go to pilots and guards.</param>
public sealed record SearchGoal(Waveform Waveform, ChannelStatistics Channel, double SnrDb, double MaxOverhead);

/// <summary>A layout without errors, and how it will do.</summary>
/// <param name="Layout">The layout.</param>
/// <param name="Overhead">The share of cells that carry no payload.</param>
/// <param name="Error">Its predicted MSE.</param>
public sealed record Candidate(PilotLayout Layout, double Overhead, ErrorBudget Error)
{
    /// <summary>The error summed over the taps, by which layouts with different numbers of them compare.</summary>
    public double ChannelError => Error.Total * Layout.Taps;
}

/// <summary>
/// Finds the layouts with the least predicted error. Pilots are evenly spaced, have the narrowest sound guard,
/// and carry the energy of the cells that they take, so all frames have equal energy.
/// </summary>
public sealed class LayoutSearch
{
    /// <summary>The largest frame that is searched.</summary>
    public const int MaxFrameLength = 1 << 15;

    private readonly SearchGoal _goal;
    private readonly CancellationToken _cancellation;
    private readonly int _length;
    private readonly ErrorPredictor _predictor;
    private readonly Dictionary<Basis, BasisFunctions> _functions = [];
    private readonly List<Candidate> _found = [];

    private LayoutSearch(SearchGoal goal, CancellationToken cancellation)
    {
        (_goal, _cancellation, _length) = (goal, cancellation, goal.Waveform.FirstAxis * goal.Waveform.DopplerAxis);
        _predictor = new(goal.Channel, _length, goal.SnrDb);
    }

    private double Cycles => _goal.Channel.NormalizedDoppler * _length;

    private bool SpreadsOverTime => _goal.Waveform is Ofdm or Afdm;

    /// <summary>Every layout that was tried and fits, the best first.</summary>
    /// <exception cref="ArgumentException">The goal is malformed or too large, or nothing fits; the message names the limit that binds.</exception>
    public static IReadOnlyList<Candidate> Run(SearchGoal goal, CancellationToken cancellation = default)
    {
        long length = (long)goal.Waveform.FirstAxis * goal.Waveform.DopplerAxis;
        if (goal.Waveform.FirstAxis < 1 || length is < 2 or > MaxFrameLength)
        {
            throw new ArgumentException(Invariant($"The frame has {length} samples; the search takes from 2 to {MaxFrameLength}."));
        }

        var search = new LayoutSearch(goal, cancellation);
        search.TryAll();
        return search._found.Count > 0
            ? [.. search._found.OrderBy(candidate => candidate.ChannelError)]
            : throw new ArgumentException(Invariant(
                $"Nothing fits: the overhead limit of {100 * goal.MaxOverhead:G3}% binds. A single pilot for one tap takes {100.0 / goal.Waveform.FirstAxis:G3}% of this grid."));
    }

    /// <summary>Every count up to 4, and from there steps of about a third.</summary>
    private static IEnumerable<int> Ladder(int most)
    {
        for (int count = 1; count < most; count += Math.Max(1, count / 3))
        {
            yield return count;
        }

        yield return most;
    }

    private void TryAll()
    {
        int reach = Math.Min(Limits.Taps, _goal.Channel.Paths.Select(path => path.FirstTap + path.Gains.Count).Concat([1]).Max());
        int cells = (int)Math.Min(_goal.Waveform.FirstAxis - 1, (_goal.MaxOverhead * _goal.Waveform.FirstAxis) + 1e-9);
        reach = Math.Min(reach, SpreadsOverTime ? cells : (cells + 1) / 2);
        foreach (int taps in reach < 1 ? [] : Ladder(reach))
        {
            foreach (Basis family in Families())
            {
                int most = _goal.Waveform is Ofdm ? cells : cells / ((2 * taps) - 1);
                foreach (int count in _goal.Waveform is Afdm ? [1] : Ladder(most).Reverse().Take(4).Concat([_goal.Waveform is Ofdm ? taps : 1]).Distinct())
                {
                    TryOrders(taps, count, family, cells);
                }
            }
        }
    }

    // On OFDM and AFDM only the CE basis lets the leakage cancel.
    private IEnumerable<Basis> Families() => SpreadsOverTime ? [new CeBasis(1)] :
    [
        new DpssBasis(1, Math.Min(Coverage.HalfBandwidth(Cycles), _length / 4.0)),
        new DpssBasis(1, Math.Min(Coverage.HalfBandwidth(1.2 * Cycles), _length / 3.0)),
        new LegendreBasis(1), new CeBasis(1), new GceBasis(1, 2), new GceBasis(1, 4),
    ];

    /// <summary>Raises the order until noise outweighs what it gains. Exponentials step by two, as an even order is lopsided.</summary>
    private void TryOrders(int taps, int count, Basis family, int cells)
    {
        int step = family is GceBasis or CeBasis ? 2 : 1;
        int observable = SpreadsOverTime ? Limits.Order : Math.Min(Limits.Order, count * _goal.Waveform.DopplerAxis);
        int start = SpreadsOverTime ? 1 : (int)Math.Max(1, Math.Min(observable, Coverage.Order(family, Cycles)) - (2 * step));
        double best = double.PositiveInfinity;
        for (int order = start - ((start - 1) % step); order <= observable; order += step)
        {
            if (Try(taps, count, family with { Order = order }, cells) is not { } candidate || candidate.ChannelError >= best)
            {
                return;
            }

            best = candidate.ChannelError;
        }
    }

    private Candidate? Try(int taps, int count, Basis basis, int cells)
    {
        Waveform waveform = _goal.Waveform;
        int guard = waveform switch
        {
            Ofdm => basis.Order - 1,
            Afdm afdm => ((taps - 1) * (int)Math.Min(_length, Math.Abs(Math.Round(2 * afdm.Chirps * afdm.C1)))) + basis.Order - 1,
            _ => taps - 1,
        };
        if (count * ((2L * guard) + 1) > cells || WellFormed.Faults(basis, _length).Any())
        {
            return null;
        }

        // The middle of each stride keeps the echoes as far as can be from both ends of the frame.
        int stride = waveform.FirstAxis / count, first = (waveform.FirstAxis - ((count - 1) * stride) - (SpreadsOverTime ? 1 : taps)) / 2;
        var pilot = new Pilot(first, Guard: guard, Count: count, Stride: count > 1 ? stride : 1);
        var layout = new PilotLayout(taps, waveform, basis, [pilot with { Energy = pilot.EnergyOn(waveform) }]);
        BasisFunctions functions = _functions.TryGetValue(basis, out BasisFunctions? known) ? known : _functions[basis] = BasisFunctions.Of(basis, _length, _cancellation);
        if (Verdict.Compute(layout, _cancellation, functions) is not { IsUsable: true } verdict || verdict.Findings.Any(finding => finding.Rule == Rule.Noise && basis.Order > 1))
        {
            return null;
        }

        var candidate = new Candidate(layout, 1 - (verdict.Usable.Facts.PayloadCells / (double)_length), _predictor.Predict(verdict.Usable));
        _found.Add(candidate);
        return candidate;
    }
}
