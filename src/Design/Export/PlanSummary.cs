namespace Zpdi.Design.Export;

/// <summary>The plain words that open generated code, in ASCII.</summary>
internal static class PlanSummary
{
    public static IEnumerable<string> Lines(KernelPlan plan)
    {
        LayoutFacts facts = plan.Facts;
        string verdict = facts.DisjointSupport ? "sound. Pilots and payload never share a sample, so no channel can make the payload leak."
            : facts.Leakage == 0 ? "sound within the basis. Pilots and payload overlap, but the leakage cancels."
            : Invariant($"LEAKS, as AllowLeakage permits. The worst payload cell leaks {facts.Leakage:0.0e+0}.");
        string structure = plan.Blocks.Any(block => block.Rows > plan.Layout.Basis.Order) ? "all taps jointly" : "each tap on its own";
        return
        [
            "The pilot-only channel estimator of this layout:",
            .. DeclarationText.Attributes(plan.Layout).Select(attribute => "    " + attribute),
            "Verdict:     " + verdict,
            Invariant($"Frame:       {facts.FrameLength} cells, {facts.PayloadCells} of them payload."),
            Invariant($"Noise gain:  {facts.NoiseGain:G4} (least squares), at a condition number of {facts.ConditionNumber:G3}."),
            Invariant($"Estimate:    {(plan.Layout.Wiener is null ? "least-squares" : "Wiener")} weights, {structure}; reads {facts.Observations} samples, in {plan.EstimateCost} real multiply-adds."),
            Invariant($"Reconstruct: {plan.ReconstructCost} real multiply-adds."),
        ];
    }
}
