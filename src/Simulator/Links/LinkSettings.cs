using Zpdi.Receiver;
using Zpdi.Simulator.Channels;

namespace Zpdi.Simulator.Links;

/// <summary>What a link simulates.</summary>
/// <param name="Channel">The channel.</param>
/// <param name="Receivers">perfect, perfect-ep, perfect-turbo, genie, wiener, or any name that <see cref="FrameReceiver"/> takes.</param>
public sealed record LinkSettings(LinkChannel Channel, IReadOnlyList<string> Receivers)
{
    /// <summary>The payload's modulation.</summary>
    public Modulation Modulation { get; init; } = Modulation.Qpsk;

    /// <inheritdoc cref="ReceiverOptions.CodeRate"/>
    public double? CodeRate { get; init; }

    /// <inheritdoc cref="ReceiverOptions.Antennas"/>
    public int Antennas { get; init; } = 1;

    /// <summary>How alike the ports fade, and the receive antennas.</summary>
    public AntennaCorrelation Correlation { get; init; }

    /// <summary>Picks the bits, the channels and the noise.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Whether receivers estimate the noise variance in place of being told it.</summary>
    public bool EstimateNoise { get; init; }

    /// <summary>ε_stop of the paper's Algorithm 1; without it every refinement is made.</summary>
    public double? StopThreshold { get; init; }

    /// <summary>The speed that <c>wiener</c> assumes, over the true one.</summary>
    public double WienerSpeedFactor { get; init; } = 1;
}
