namespace Zpdi.Design;

/// <summary>The kinds of attribute that make up a declaration.</summary>
internal enum Part
{
    Pattern,
    Waveform,
    Basis,
    Pilot,
    Nulls,
    Mobility,
    Wiener,
    Multipath,
    Accuracy,
    Cells,
}

/// <summary>The argument that a finding asks to change.</summary>
/// <param name="Part">The kind of attribute.</param>
/// <param name="Argument">The name of its parameter or property; null for the attribute as a whole.</param>
/// <param name="Index">Which one, where the attribute is repeated.</param>
internal sealed record Site(Part Part, string? Argument = null, int Index = 0)
{
    public static readonly Site Order = new(Part.Basis, "order");

    public static readonly Site Taps = new(Part.Pattern, "taps");

    public static readonly Site DelayOrder = new(Part.Pattern, "DelayOrder");

    public static readonly Site CellFile = new(Part.Cells, "file");

    /// <summary>Which of the cell file's cells is at fault, if one is.</summary>
    public int? Cell { get; init; }
}
