namespace Zpdi.Design;

/// <summary>The size limits that only a frame's structure reveals. Each throws <see cref="SizeLimitException"/>.</summary>
internal static class AnalysisLimits
{
    private const string Shrink = "Shorten the frame, or use fewer pilots.";

    /// <summary>Whether a frame is within these limits, even if its taps turn out to be coupled.</summary>
    public static bool SurelyFits(Frame frame)
    {
        try
        {
            CheckEchoes(frame);
            CheckOverlaps(frame);
            if (!frame.Echoes.ClearOfEachOther || frame.Layout.DelayOrder is not null)
            {
                CheckJoint(frame);
            }

            return true;
        }
        catch (SizeLimitException)
        {
            return false;
        }
    }

    /// <summary>Bounds the weights of per-tap estimators, and with them the echoes.</summary>
    public static void CheckEchoes(Frame frame)
    {
        int samples = frame.PilotSupport.Length;
        long weights = (long)samples * frame.Layout.AllTaps * frame.Basis.Order;
        Limits.Require(weights <= Limits.TableEntries, Site.Taps,
            $"W_p would hold {weights} weights ({samples} pilot samples × {frame.Layout.AllTaps} taps × order {frame.Basis.Order}); the limit is {Limits.TableEntries}.",
            Shrink);
    }

    /// <summary>Bounds the exact ZPDI and ZPPL tests, which overlapping supports call for.</summary>
    public static void CheckOverlaps(Frame frame)
    {
        long steps = ExactTestSteps(frame);
        Limits.Require(steps <= Limits.OverlapWork, Site.Taps,
            $"Echoes overlap, and the exact test would take {steps} steps ({Unknowns.CountOf(frame.Layout)} × {frame.Layout.AllTaps} taps × {frame.Basis.Products} basis products × {TestedSamples(frame)} samples); the limit is {Limits.OverlapWork}.",
            Shrink);
    }

    /// <summary>Bounds the estimator of taps that do not decouple.</summary>
    public static void CheckJoint(Frame frame)
    {
        int unknowns = Unknowns.CountOf(frame.Layout) * frame.Basis.Order;
        long weights = (long)frame.Layout.AllTaps * frame.Basis.Order * frame.ObservedSamples.Count;
        Limits.Require(unknowns <= Limits.JointUnknowns && weights <= Limits.TableEntries, Site.Taps,
            $"A joint estimator would have {unknowns} unknowns and {weights} weights; the limits are {Limits.JointUnknowns} and {Limits.TableEntries}.",
            "Keep the pilots' echoes apart, or shorten the frame.");
    }

    public static long ExactTestSteps(Frame frame) =>
        frame.Echoes.ClearOfPayload && (frame.Echoes.ClearOfEachOther || frame.Layout.DelayOrder is not null)
            ? 0
            : (long)Unknowns.CountOf(frame.Layout) * frame.Layout.AllTaps * frame.Basis.Products * TestedSamples(frame);

    /// <summary>Those of every row that holds a pilot.</summary>
    private static long TestedSamples(Frame frame) =>
        (long)frame.PilotSupport.Select(frame.Transform.RowOf).Distinct().Count() * frame.Transform.DftLength;
}
