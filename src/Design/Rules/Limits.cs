namespace Zpdi.Design;

/// <summary>The sizes past which a layout would stall the compiler. Each is checked before the work that it bounds.</summary>
internal static class Limits
{
    public const int FrameLength = 1 << 20;
    public const int Taps = 512;
    public const int Order = 128;
    public const int Oversampling = 1024;
    public const int Declarations = 256;
    public const int TableEntries = 1 << 20;
    public const int JointUnknowns = 256;
    public const long OverlapWork = 1 << 26;

    /// <summary>Bounds the weights of per-tap estimators, and with them the echoes.</summary>
    public static void CheckEchoes(Frame frame)
    {
        PilotLayout layout = frame.Layout;
        long weights = (long)frame.PilotSupport.Length * layout.Taps * layout.Basis.Order;
        Require(weights <= TableEntries, Site.Taps,
            $"W_p would hold {weights} weights ({frame.PilotSupport.Length} pilot samples × {layout.Taps} taps × order {layout.Basis.Order}); the limit is {TableEntries}. Lower the taps or the order, or shorten the frame.");
    }

    /// <summary>Bounds the exact ZPDI and ZPPL tests, which overlapping supports call for.</summary>
    public static void CheckOverlaps(Frame frame, PilotEchoes echoes)
    {
        (int taps, Basis basis) = (frame.Layout.Taps, frame.Layout.Basis);
        long samples = (long)frame.PilotSupport.Select(n => n % frame.Transform.Stride).Distinct().Count() * frame.Transform.DftLength;
        long products = basis is GceBasis or CeBasis ? (2 * basis.Order) - 1 : basis.Order * (basis.Order + 1) / 2;
        long work = (long)taps * taps * products * samples;
        Require(work <= OverlapWork || (echoes.ClearOfPayload && echoes.ClearOfEachOther), Site.Taps,
            $"Echoes overlap, and the exact test would take {work} steps ({taps}² taps × {products} basis products × {samples} samples); the limit is {OverlapWork}. Give each pilot a guard of {taps - 1}, or lower the taps or the order.");
    }

    public static void CheckJoint(int unknowns, int observations, Site site) =>
        Require(unknowns <= JointUnknowns && (long)unknowns * observations <= TableEntries, site,
            $"A joint estimator would have {unknowns} unknowns and {(long)unknowns * observations} weights; the limits are {JointUnknowns} and {TableEntries}. Keep the pilots' echoes apart, or lower the taps or the order.");

    public static void Require(bool within, Site site, FormattableString message)
    {
        if (!within)
        {
            throw new SizeLimitException(new(Rule.TooLarge, site, message));
        }
    }
}

/// <summary>Ends an analysis with ZPDI011.</summary>
internal sealed class SizeLimitException(Finding finding) : ArgumentException(finding.ToString())
{
    public Finding Finding { get; } = finding;
}
