namespace Zpdi.Design;

/// <summary>
/// The judgement of a layout, by the same rules and with the same weights as the build. Start here
/// for a layout that is known only at run time.
/// </summary>
public sealed class Verdict
{
    private readonly Analysis? _analysis;
    private readonly Lazy<KernelPlan> _plan;

    private Verdict(PilotLayout layout, Analysis? analysis, IReadOnlyList<Finding> findings)
    {
        (Layout, _analysis, Findings) = (layout, analysis, findings);
        _plan = new(() => KernelPlanner.Plan(Usable));
    }

    /// <summary>The layout that was judged.</summary>
    public PilotLayout Layout { get; }

    /// <summary>Its facts; null if it is malformed or too large to analyze.</summary>
    public LayoutFacts? Facts => _analysis?.Facts;

    /// <summary>Its errors, warnings and notes.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Whether it has no errors, and so has an estimator.</summary>
    public bool IsUsable => Findings.All(finding => finding.Severity != Severity.Error);

    /// <summary>The indices of the payload cells that leak into the estimate, ascending.</summary>
    public IReadOnlyList<int> LeakingCells => _analysis?.LeakingCells ?? [];

    internal Analysis? Analysis => _analysis;

    internal KernelPlan Plan => _plan.Value;

    internal Analysis Usable => IsUsable && _analysis is not null
        ? _analysis
        : throw new InvalidOperationException($"The layout has no estimator. {Findings.First(finding => finding.Severity == Severity.Error)}");

    /// <summary>Judges a layout. Faults come back as findings, never as exceptions. Recent verdicts are remembered.</summary>
    public static Verdict Of(PilotLayout layout, CancellationToken cancellation = default) =>
        VerdictCache.Shared.GetOrAdd(layout ?? throw new ArgumentNullException(nameof(layout)), () => Compute(layout, cancellation), cancellation);

    /// <summary>Builds the estimator, which runs on table-driven vector kernels.</summary>
    /// <exception cref="InvalidOperationException">The layout has errors.</exception>
    public IChannelEstimator CreateEstimator() => Plan.CreateEstimator();

    /// <summary>W_p in full: QL rows of N weights. Row ℓQ + q gives coefficient q of tap ℓ.</summary>
    /// <exception cref="InvalidOperationException">The layout has errors.</exception>
    public Complex[][] Weights() => [.. WeightRows()];

    internal IEnumerable<Complex[]> WeightRows() => Usable.Weights.SelectMany(block => block.Matrix.EnumerateRows().Select(weights =>
    {
        var row = new Complex[Usable.Frame.Length];
        for (int i = 0; i < block.Samples.Length; i++)
        {
            row[block.Samples[i]] = weights[i];
        }

        return row;
    }));

    /// <summary>Judges a layout without the cache, for callers that try many.</summary>
    internal static Verdict Compute(PilotLayout layout, CancellationToken cancellation, BasisFunctions? basis = null)
    {
        if (WellFormed.FirstFault(layout) is { } fault)
        {
            return new(layout, null, [fault]);
        }

        try
        {
            var analysis = new Analysis(layout, cancellation, basis);
            return new(layout, analysis, new Judge(analysis).Findings());
        }
        catch (SizeLimitException limit)
        {
            return new(layout, null, [limit.Finding]);
        }
    }
}
