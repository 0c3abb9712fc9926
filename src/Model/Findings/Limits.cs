namespace Zpdi.Design;

/// <summary>The sizes past which a layout would stall the compiler. Each is checked before the work that it bounds.</summary>
internal static class Limits
{
    public const int FrameLength = 1 << 20;
    public const int Taps = 512;
    public const int Order = 128;
    public const int Oversampling = 1024;
    public const int Declarations = 256;
    public const int Ports = Kernels.TableEstimator.MaxPorts;
    public const int ListedCells = 1 << 18;
    public const int TableEntries = 1 << 20;

    /// <summary>A DPSS basis may be longer than a table, as it is then held in polynomial pieces.</summary>
    public const int PiecewiseEntries = 1 << 23;

    public const int JointUnknowns = 256;
    public const long OverlapWork = 1 << 26;

    // OFDM past the limits above is analyzed through correlations, without its weights.
    public const int CorrelatedCoefficients = Kernels.PilotTones.MaxCoefficients;
    public const int Echoes = 1 << 24;
    public const long CorrelationWork = 1L << 31;
    public const int ExpandedWeights = 1 << 23;

    public const long PredictionWork = 1L << 34;

    // Beyond these, single-precision weights or results would overflow.
    public const double FaintestEnergy = 1e-12;
    public const double LoudestEnergy = 1e12;

    public static void Require(bool within, Site site, FormattableString message, string? otherwise = null)
    {
        if (!within)
        {
            throw new SizeLimitException(new(Rule.TooLarge, site, message, otherwise));
        }
    }
}

/// <summary>Ends an analysis with ZPDI011.</summary>
internal sealed class SizeLimitException(Finding finding) : ArgumentException(finding.ToString())
{
    public Finding Finding { get; } = finding;
}
