using Zpdi.Design;
using Zpdi.Receiver;

namespace Zpdi.Recordings;

/// <summary>How frames lie in a recording. The sender and the receiver must agree on it.</summary>
public sealed record SignalOptions
{
    /// <summary>The symbols ahead of each frame, from 0 to N; L − 1 unless given.</summary>
    public int? PrefixLength { get; init; }

    /// <summary>From 1 to 64. Above 1 the pulses are root-raised cosines.</summary>
    public int SamplesPerSymbol { get; init; } = 1;

    internal int PrefixFor(Frame frame) => (PrefixLength ?? frame.Timeline.LeadingPrefix) is var prefix && prefix >= 0 && prefix <= frame.Length
        ? prefix
        : throw new ArgumentException($"The prefix length is {prefix}; it must be from 0 to {frame.Length}.");

    internal RootRaisedCosine? CreatePulse() => SamplesPerSymbol switch
    {
        1 => null,
        > 1 and <= 64 => new(SamplesPerSymbol),
        _ => throw new ArgumentException($"There are {SamplesPerSymbol} samples per symbol; there must be from 1 to 64."),
    };
}
