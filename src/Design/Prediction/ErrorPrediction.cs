namespace Zpdi.Design;

/// <summary>What keeps a channel estimate from being right.</summary>
public enum ErrorCause
{
    /// <summary>Thermal noise. Louder pilots or a lower order reduce it.</summary>
    Noise,

    /// <summary>Power on taps that the layout lacks. More taps reduce it.</summary>
    Taps,

    /// <summary>Changes in time that the basis, or the pilots, cannot follow. A higher order or another basis reduces it.</summary>
    Basis,

    /// <summary>Payload and neighbouring frames that reach the estimate. A wider guard or louder pilots reduce it.</summary>
    Leakage,
}

/// <summary>
/// The error of a layout's estimate as the payload meets it, relative to the channel's power, by its cause. It covers every
/// tap of the true channel, those outside the layout included. On OFDM, only the subcarriers in use count.
/// </summary>
public sealed record ErrorPrediction
{
    /// <summary>Anything less is rounding.</summary>
    private const double Least = 1e-20;

    internal ErrorPrediction(double noise, double taps, double basis, double leakage)
    {
        Noise = noise;
        Taps = taps;
        Basis = basis;
        Leakage = leakage;
    }

    /// <inheritdoc cref="ErrorCause.Noise"/>
    public double Noise { get; }

    /// <inheritdoc cref="ErrorCause.Taps"/>
    public double Taps { get; }

    /// <inheritdoc cref="ErrorCause.Basis"/>
    public double Basis { get; }

    /// <inheritdoc cref="ErrorCause.Leakage"/>
    public double Leakage { get; }

    /// <summary>The sum of the four. At 1 the estimate is useless.</summary>
    public double Total => Noise + Taps + Basis + Leakage;

    /// <summary>The same in decibels.</summary>
    public double TotalDb => ToDb(Total);

    /// <summary>The largest of the four.</summary>
    public ErrorCause LimitedBy => BySize.First().Cause;

    /// <summary>In the order of the causes.</summary>
    internal (ErrorCause Cause, double Size)[] Parts =>
        [(ErrorCause.Noise, Noise), (ErrorCause.Taps, Taps), (ErrorCause.Basis, Basis), (ErrorCause.Leakage, Leakage)];

    internal IEnumerable<(ErrorCause Cause, double Size)> BySize => Parts.OrderByDescending(part => part.Size);

    /// <summary>The four in decibels, as in "noise -31.0, taps -18.2, basis -45.1, leakage none".</summary>
    internal string PartsText => string.Join(", ", Parts.Select(part => $"{NameOf(part.Cause)} {DbText(part.Size)}"));

    internal static string NameOf(ErrorCause cause) => cause.ToString().ToLowerInvariant();

    internal static string DbText(double size) => size > Least ? Invariant($"{ToDb(size):0.0}") : "none";

    private static double ToDb(double size) => Decibels.Of(Math.Max(Least, size));
}
