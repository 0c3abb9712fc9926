namespace Zpdi.Layouts;

/// <summary>
/// A layout as plain, immutable data that compares by value. Its parts mirror the attributes of the
/// same names. Nothing is checked here: <c>Zpdi.Design.Verdict.Of</c> does that.
/// </summary>
/// <param name="Taps">L: the channel taps to estimate.</param>
/// <param name="Waveform">The grid of cells and how it is sent.</param>
/// <param name="Basis">How each tap may vary over the frame.</param>
/// <param name="Pilots">The pilots, each with its guard.</param>
/// <param name="Nulls">Further empty cells.</param>
/// <param name="Prefix">The prefix; chirp-periodic for AFDM and cyclic elsewhere unless given.</param>
/// <param name="AllowLeakage">Whether payload may leak into the estimate on purpose.</param>
/// <param name="Mobility">The channel that the layout must serve.</param>
/// <param name="Wiener">The statistics for a Wiener estimator in place of least squares.</param>
public sealed record PilotLayout(
    int Taps,
    Waveform Waveform,
    Basis Basis,
    IReadOnlyList<Pilot> Pilots,
    IReadOnlyList<Nulls>? Nulls = null,
    Prefix? Prefix = null,
    bool AllowLeakage = false,
    Mobility? Mobility = null,
    Wiener? Wiener = null)
{
    private readonly ValueList<Pilot> _pilots = new(Pilots);
    private readonly ValueList<Nulls> _nulls = new(Nulls);

    /// <summary>The pilots, each with its guard.</summary>
    public IReadOnlyList<Pilot> Pilots { get => _pilots; init => _pilots = new(value); }

    /// <summary>Further empty cells.</summary>
    public IReadOnlyList<Nulls> Nulls { get => _nulls; init => _nulls = new(value); }

    /// <summary>The prefix that is sent: the given one, or the waveform's default.</summary>
    public Prefix EffectivePrefix => Prefix ?? Waveform?.DefaultPrefix ?? Zpdi.Prefix.Cyclic;
}
