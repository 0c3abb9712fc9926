namespace Zpdi.Design;

/// <summary>What a layout is sought for.</summary>
/// <param name="Waveform">The waveform and its size.</param>
/// <param name="Channel">The channel.</param>
/// <param name="SnrDb">Es/N0 of a payload symbol.</param>
/// <param name="MaxOverhead">The largest share of cells that may go to pilots and guards.</param>
public sealed record SearchGoal(Waveform Waveform, ChannelStatistics Channel, double SnrDb, double MaxOverhead)
{
    /// <summary>The channel as a layout with so many taps sees it, where its timing advance depends on them. Unless given, it is <see cref="Channel"/>.</summary>
    public Func<int, ChannelStatistics>? ChannelForTaps { get; init; }

    /// <summary>Whether layouts that leak are ranked too. Each of those has <c>AllowLeakage</c>.</summary>
    public bool AllowLeakage { get; init; }
}

/// <summary>A layout without errors, and how it will do.</summary>
/// <param name="Layout">The layout.</param>
/// <param name="Overhead">The share of cells that carry no payload.</param>
/// <param name="Error">Its predicted MSE.</param>
public sealed record Candidate(PilotLayout Layout, double Overhead, ErrorBudget Error)
{
    /// <summary>The error summed over the taps, by which layouts with different numbers of them compare.</summary>
    public double ChannelError => Error.Total * Layout.Taps;
}
