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
/// Finds the layouts with the least predicted error. It tries evenly spaced pilots with the narrowest sound guard, and then
/// moves and widens those of the best layout. Pilots carry the energy of the cells that they take, so all frames have equal energy.
/// </summary>
public sealed class LayoutSearch
{
    /// <summary>The largest frame that is searched.</summary>
    public const int MaxFrameLength = 1 << 15;

    private const int MostSteps = 8;

    /// <summary>A step must lower the error by this factor, so that a plain layout does not give way to an odd one for nothing.</summary>
    private const double Gain = 0.99;

    private readonly SearchGoal _goal;
    private readonly CancellationToken _cancellation;
    private readonly int _length;
    private readonly WaveformModel _waveform;
    private readonly ErrorPredictor _predictor;
    private readonly Dictionary<Basis, BasisFunctions> _functions = [];
    private readonly List<Candidate> _found = [];
    private readonly HashSet<(int Taps, Basis Basis, Pilot Pilot)> _tried = [];

    private LayoutSearch(SearchGoal goal, CancellationToken cancellation)
    {
        (_goal, _cancellation, _length) = (goal, cancellation, goal.Waveform.FirstAxis * goal.Waveform.DopplerAxis);
        _waveform = WaveformKind.ModelOf(goal.Waveform);
        _predictor = new(goal.Channel, _length, goal.SnrDb);
    }

    private double Cycles => _goal.Channel.NormalizedDoppler * _length;

    private bool SpreadsOverTime => _waveform.SpreadsOverTime;

    /// <summary>The cells along the first axis that pilots and guards may take.</summary>
    private int Cells => (int)Math.Min(_goal.Waveform.FirstAxis - 1, (_goal.MaxOverhead * _goal.Waveform.FirstAxis) + 1e-9);

    /// <summary>The layouts that it found, the best first.</summary>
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
        Candidate[] even = [.. search._found.OrderBy(candidate => candidate.ChannelError)];
        return even.Length > 0
            ? [.. even.Prepend(search.Climb(even[0])).Distinct()]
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
        reach = Math.Min(reach, SpreadsOverTime ? Cells : (Cells + 1) / 2);
        foreach (int taps in reach < 1 ? [] : Ladder(reach).Reverse())
        {
            // No pilots make up for the power on missing taps. Where that rules a win out, the fewest are still tried, for the plot.
            double missed = _goal.Channel.PowerOutside(taps);
            bool hopeless = _found.Any(candidate => candidate.ChannelError <= missed);
            int most = _waveform.MostPilots(taps, Cells), fewest = _waveform.FewestPilots(taps);
            foreach (Basis family in Families())
            {
                foreach (int count in hopeless ? [fewest] : Ladder(most).Reverse().Take(4).Concat([fewest]).Distinct())
                {
                    TryOrders(taps, count, family);
                }
            }
        }
    }

    // On OFDM and AFDM only the CE basis lets the leakage cancel.
    private IEnumerable<Basis> Families() => BasisKind.AllSeeds(Cycles, _length).Where(seed => !SpreadsOverTime || BasisKind.FamilyOf(seed).IsPeriodic);

    /// <summary>Raises the order until noise outweighs what it gains, or alone loses by far to a rival. Exponentials step by two, as an even order is lopsided.</summary>
    private void TryOrders(int taps, int count, Basis family)
    {
        int step = BasisKind.FamilyOf(family).OrderStep;
        int observable = SpreadsOverTime ? Limits.Order : Math.Min(Limits.Order, count * _goal.Waveform.DopplerAxis);
        int start = SpreadsOverTime ? 1 : (int)Math.Max(1, Math.Min(observable, BasisKind.FamilyOf(family).LeastOrder(Cycles)) - (2 * step));
        double best = double.PositiveInfinity;
        for (int order = start - ((start - 1) % step); order <= observable; order += step)
        {
            Basis basis = family with { Order = order };
            if (Try(taps, basis, EvenPilots(taps, count, order)) is not { } candidate || candidate.ChannelError >= Gain * best)
            {
                return;
            }

            _found.Add(candidate);
            best = candidate.ChannelError;
            if (_found.Any(rival => rival.Overhead <= candidate.Overhead && 2 * rival.ChannelError < taps * candidate.Error.Noise))
            {
                return;
            }
        }
    }

    private Pilot EvenPilots(int taps, int count, int order)
    {
        Waveform waveform = _goal.Waveform;
        int guard = _waveform.NarrowestGuard(taps, order);

        // The middle of each stride keeps the echoes as far as can be from both ends of the frame.
        int stride = waveform.FirstAxis / count, first = (waveform.FirstAxis - ((count - 1) * stride) - (SpreadsOverTime ? 1 : taps)) / 2;
        return new(first, Guard: guard, Count: count, Stride: count > 1 ? stride : 1);
    }

    /// <summary>Takes the best change of position, spacing, guard or order for as long as one gains.</summary>
    private Candidate Climb(Candidate best)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            PilotLayout layout = best.Layout;
            Candidate? next = Neighbours(layout.Basis, layout.Pilots[0] with { Energy = null })
                .Select(near => Try(layout.Taps, near.Basis, near.Pilot)).OfType<Candidate>().OrderBy(candidate => candidate.ChannelError).FirstOrDefault();
            if (next is null || next.ChannelError > Gain * best.ChannelError)
            {
                break;
            }

            best = next;
        }

        return best;
    }

    private IEnumerable<(Basis Basis, Pilot Pilot)> Neighbours(Basis basis, Pilot pilot)
    {
        yield return (basis, pilot with { Guard = ((Cells / pilot.Count) - 1) / 2 });
        foreach (int sign in new[] { -1, 1 })
        {
            yield return (basis, pilot with { Guard = pilot.Guard + sign });
            yield return (basis with { Order = basis.Order + (sign * BasisKind.FamilyOf(basis).OrderStep) }, pilot);
            for (int size = 1; 2 * size * pilot.Count < _goal.Waveform.FirstAxis; size *= 4)
            {
                yield return (basis, pilot with { Index = pilot.Index + (sign * size) });
                if (pilot.Count > 1)
                {
                    yield return (basis, pilot with { Index = pilot.Index - (sign * size * (pilot.Count - 1) / 2), Stride = pilot.Stride + (sign * size) });
                }
            }
        }
    }

    /// <summary>Null unless the layout is new, fits and is sound.</summary>
    private Candidate? Try(int taps, Basis basis, Pilot pilot)
    {
        long width = (2L * pilot.Guard) + 1;
        bool apart = pilot.Count == 1 || (pilot.Stride >= width && ((pilot.Count - 1L) * pilot.Stride) + width <= _goal.Waveform.FirstAxis);
        var layout = new PilotLayout(taps, _goal.Waveform, basis, [pilot]);
        if (pilot.Count * width > Cells || !apart || !_tried.Add((taps, basis, pilot)) || WellFormed.FirstFault(layout) is not null)
        {
            return null;
        }

        layout = layout with { Pilots = [pilot with { Energy = pilot.EnergyOn(_goal.Waveform) }] };
        BasisFunctions functions = _functions.TryGetValue(basis, out BasisFunctions? known) ? known : _functions[basis] = BasisFunctions.Of(basis, _length, _cancellation);
        if (Verdict.Compute(layout, _cancellation, functions) is not { IsUsable: true } verdict || verdict.Findings.Any(finding => finding.Rule == Rule.Noise && basis.Order > 1))
        {
            return null;
        }

        return new(layout, 1 - (verdict.Usable.Facts.PayloadCells / (double)_length), ErrorBudget.Of(_predictor.Predict(verdict.Usable)));
    }
}
