namespace Zpdi.Receiver;

/// <summary>What a <see cref="FrameReceiver"/> receives, and how.</summary>
public sealed record ReceiverOptions
{
    /// <summary>zpdi, ce-bem, raviteja, ls-linear, zpdi-ep, zpdi-turbo, or zpdi-ddN or liuN with N refinements, from 0 to 99.</summary>
    public string Name { get; init; } = ReceiverCatalogue.Default;

    /// <summary>The payload's modulation.</summary>
    public Modulation Modulation { get; init; } = Modulation.Qpsk;

    /// <summary>The rate of 5G NR's LDPC code, with one transport block in each frame; null for no code.</summary>
    public double? CodeRate { get; init; }

    /// <summary>The receive antennas: at least the layout's ports, and at most 64.</summary>
    public int Antennas { get; init; } = 1;

    /// <summary>ε_stop: the refinements of zpdi-ddN and liuN end once the channel's mean squared change, relative to its power, is at most this.</summary>
    public double? StopThreshold { get; init; }
}
