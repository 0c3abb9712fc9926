using Zpdi.Design;

namespace Zpdi.Simulator.Channels;

/// <summary>The kind of channel that a link runs over. Each has unit mean power.</summary>
public sealed class LinkChannel
{
    private LinkChannel(ChannelStatistics? statistics) => Statistics = statistics;

    /// <summary>One tap of gain 1.</summary>
    public static LinkChannel Awgn { get; } = new(null);

    /// <summary>The paper's exact-BEM channel: independent Gaussian coefficients on the layout's own basis and taps.</summary>
    public static LinkChannel ExactBem { get; } = new(null);

    internal ChannelStatistics? Statistics { get; }

    /// <summary>Paths that fade as Jakes describes, or are lines of sight. Each frame has a draw of its own.</summary>
    public static LinkChannel Fading(ChannelStatistics statistics) => new(statistics);
}
