namespace Zpdi.Design;

/// <summary>Everything that is computed about a well-formed layout, before any of it is judged.</summary>
internal sealed class Analysis
{
    /// <summary>ε_PDI·√E_p below this is rounding. The pilots' energy is taken out, so that a loud pilot cannot hide a leak.</summary>
    private const double RoundingLeakage = 1e-9;

    private readonly Lazy<TapWeights[]> _weights;

    /// <param name="layout">The layout.</param>
    /// <param name="cancellation">Stops the analysis.</param>
    /// <param name="basis">The layout's basis, if the caller has evaluated it already.</param>
    /// <exception cref="SizeLimitException">The layout is past a limit that only its structure reveals.</exception>
    public Analysis(PilotLayout layout, CancellationToken cancellation, BasisFunctions? basis = null)
    {
        Frame = new(layout);
        AnalysisLimits.CheckEchoes(Frame);
        AnalysisLimits.CheckOverlaps(Frame);
        Basis = basis ?? Frame.EvaluateBasis(cancellation);
        var tests = new ExactTests(Frame, Basis, cancellation);
        bool decoupled = tests.TapsDecouple();
        if (!decoupled)
        {
            AnalysisLimits.CheckJoint(Frame);
        }

        Gram = new(Frame, Basis, decoupled, cancellation);
        double leakage = 0;
        if (!Frame.Echoes.ClearOfPayload)
        {
            double[] energy = tests.LeakedEnergy();
            double floor = RoundingLeakage * RoundingLeakage * Gram.FrobeniusNorm * Gram.FrobeniusNorm / Frame.PilotSymbols.Energy();
            WouldLeak = [.. energy.Select(value => value > floor)];
            LeakingCells = [.. Frame.PayloadCells.Where(cell => energy[cell] > floor)];
            if (LeakingCells.Length > 0)
            {
                // Ties differ only by rounding; the first of them is named, so that messages are the same everywhere.
                double worst = LeakingCells.Max(cell => energy[cell]);
                WorstCell = LeakingCells.First(cell => energy[cell] > worst * (1 - Whole.Rounding));
                leakage = Math.Sqrt(worst) / Gram.FrobeniusNorm;
            }
        }

        Facts = new(Frame.Length, Frame.PayloadCells.Count, Frame.ObservedSamples.Count, Gram.Rank,
            Frame.Echoes.ClearOfPayload, leakage, decoupled, Gram.ConditionNumber, Gram.NoiseGain);
        if (layout is { Wiener: { } wiener, Mobility: { } mobility } && Gram.ConditionNumber is not null)
        {
            TapWeights[] weights = WienerWeights.For(Frame, Basis, ChannelStatistics.Of(wiener, mobility, layout.Taps), wiener.SnrDb, cancellation);
            _weights = new(() => weights);
        }
        else
        {
            _weights = new(Gram.Weights);
        }
    }

    public PilotLayout Layout => Frame.Layout;

    public Frame Frame { get; }

    public BasisFunctions Basis { get; }

    public PilotGram Gram { get; }

    public LayoutFacts Facts { get; }

    /// <summary>Where supports overlap: for every cell, whether payload in it leaks by the exact test.</summary>
    public bool[]? WouldLeak { get; }

    public int[] LeakingCells { get; } = [];

    public int WorstCell { get; }

    /// <summary>The weights of the declared estimator. The rank must be full.</summary>
    public TapWeights[] Weights => _weights.Value;
}
