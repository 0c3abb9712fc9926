namespace Zpdi;

/// <summary>The size of the registers that a kernel computes in.</summary>
public enum VectorWidth
{
    /// <summary>No vector instructions.</summary>
    Scalar = 0,

    /// <summary>NEON or SSE.</summary>
    Bits128 = 128,

    /// <summary>AVX2 with FMA.</summary>
    Bits256 = 256,

    /// <summary>AVX-512.</summary>
    Bits512 = 512,
}
