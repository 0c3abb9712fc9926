namespace Zpdi;

/// <summary>What is sent ahead of a frame to absorb the echoes of the one before.</summary>
public enum Prefix
{
    /// <summary>The end of the frame, repeated.</summary>
    Cyclic,

    /// <summary>Silence. Echoes that fall past the end of the frame are not observed.</summary>
    ZeroPadding,

    /// <summary>AFDM's prefix, which continues the chirps: s[n] = s[N+n]·exp(−j2πc1(N²+2Nn)) for n &lt; 0.</summary>
    ChirpPeriodic,
}
