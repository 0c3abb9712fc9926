namespace Zpdi.Receiver;

/// <summary>A Gray-mapped constellation of unit mean energy.</summary>
public enum Modulation
{
    /// <summary>One bit in each cell.</summary>
    Bpsk,

    /// <summary>Two bits.</summary>
    Qpsk,

    /// <summary>Four bits.</summary>
    Qam16,

    /// <summary>Six bits.</summary>
    Qam64,

    /// <summary>Eight bits.</summary>
    Qam256,
}
