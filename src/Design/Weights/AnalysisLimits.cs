namespace Zpdi.Design;

/// <summary>The size limits that only a frame's structure reveals. Each throws <see cref="SizeLimitException"/>.</summary>
internal static class AnalysisLimits
{
    /// <summary>Bounds the weights of per-tap estimators, and with them the echoes.</summary>
    public static void CheckEchoes(Frame frame)
    {
        int samples = frame.PilotSupport.Length;
        long weights = (long)samples * frame.Taps * frame.Basis.Order;
        Limits.Require(weights <= Limits.TableEntries, Site.Taps,
            $"W_p would hold {weights} weights ({samples} pilot samples × {frame.Taps} taps × order {frame.Basis.Order}); the limit is {Limits.TableEntries}. Lower the taps or the order, or shorten the frame.");
    }

    /// <summary>Bounds the exact ZPDI and ZPPL tests, which overlapping supports call for.</summary>
    public static void CheckOverlaps(Frame frame)
    {
        int taps = frame.Taps;
        long samples = (long)frame.PilotSupport.Select(n => n % frame.Transform.Stride).Distinct().Count() * frame.Transform.DftLength;
        long work = (long)taps * taps * frame.Basis.Products * samples;
        Limits.Require(work <= Limits.OverlapWork || frame.Echoes is { ClearOfPayload: true, ClearOfEachOther: true }, Site.Taps,
            $"Echoes overlap, and the exact test would take {work} steps ({taps}² taps × {frame.Basis.Products} basis products × {samples} samples); the limit is {Limits.OverlapWork}. Give each pilot a guard of {taps - 1}, or lower the taps or the order.");
    }

    /// <summary>Bounds the estimator of taps that do not decouple.</summary>
    public static void CheckJoint(Frame frame)
    {
        int unknowns = frame.Taps * frame.Basis.Order;
        long weights = (long)unknowns * frame.ObservedSamples.Count;
        Limits.Require(unknowns <= Limits.JointUnknowns && weights <= Limits.TableEntries, Site.Taps,
            $"A joint estimator would have {unknowns} unknowns and {weights} weights; the limits are {Limits.JointUnknowns} and {Limits.TableEntries}. Keep the pilots' echoes apart, or lower the taps or the order.");
    }
}
