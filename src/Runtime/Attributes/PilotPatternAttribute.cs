namespace Zpdi;

/// <summary>
/// Marks a partial type as a pilot layout. The build checks the layout, and gives a sound one
/// <c>Estimate</c> and <c>Reconstruct</c>. The type also needs one waveform, one basis and at least one pilot.
/// </summary>
/// <param name="taps">L: the channel taps to estimate.</param>
[AttributeUsage(Targets, Inherited = false)]
public sealed class PilotPatternAttribute(int taps) : Attribute
{
    internal const AttributeTargets Targets = AttributeTargets.Class | AttributeTargets.Struct;

    /// <summary>L: the channel taps to estimate.</summary>
    public int Taps { get; } = taps;

    /// <summary>The prefix. Left out, it is chirp-periodic for AFDM and cyclic elsewhere.</summary>
    public Prefix Prefix { get; set; }

    /// <summary>Accepts on purpose that payload leaks into the estimate, and generates the estimator all the same.</summary>
    public bool AllowLeakage { get; set; }

    /// <summary>P: the transmit antennas, each with pilots and taps of its own.</summary>
    public int Ports { get; set; } = 1;

    /// <summary>D, for OFDM with empty subcarriers: seeks the taps among the D patterns of them that the used subcarriers show best.</summary>
    public int DelayOrder { get; set; }
}
