namespace Zpdi.Design;

/// <summary>What a cell of the grid carries.</summary>
public enum CellKind : byte
{
    /// <summary>A payload symbol.</summary>
    Payload,

    /// <summary>A pilot.</summary>
    Pilot,

    /// <summary>Nothing, because it is in a pilot's guard.</summary>
    Guard,

    /// <summary>Nothing, because it was declared null.</summary>
    Null,
}
