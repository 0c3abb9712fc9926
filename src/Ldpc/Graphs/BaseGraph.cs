namespace Zpdi.Ldpc;

/// <summary>The two base graphs of TS 38.212.</summary>
public enum BaseGraph
{
    /// <summary>For long blocks and high rates: up to 8,448 bits, down to rate 1/3.</summary>
    One = 1,

    /// <summary>For short blocks and low rates: up to 3,840 bits, down to rate 1/5.</summary>
    Two = 2,
}
