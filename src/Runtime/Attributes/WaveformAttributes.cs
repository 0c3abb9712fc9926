namespace Zpdi;

/// <summary>OTFS: M slots of K samples. Cell (k, m) has the index k + mK.</summary>
/// <param name="delayBins">K.</param>
/// <param name="dopplerBins">M.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class OtfsAttribute(int delayBins, int dopplerBins) : Attribute
{
    /// <summary>K.</summary>
    public int DelayBins { get; } = delayBins;

    /// <summary>M.</summary>
    public int DopplerBins { get; } = dopplerBins;

    /// <summary>The length of a prefix ahead of every slot (CP-OTFS). Left out, the frame has one prefix.</summary>
    public int SymbolPrefix { get; set; }

    /// <summary>The same, with a length for each slot.</summary>
    public int[]? SymbolPrefixes { get; set; }
}

/// <summary>OFDM symbols. Subcarrier k is bin k of the DFT.</summary>
/// <param name="subcarriers">K.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class OfdmAttribute(int subcarriers) : Attribute
{
    /// <summary>K.</summary>
    public int Subcarriers { get; } = subcarriers;

    /// <summary>S: the symbols in a frame. Cell (k, s) has the index k + sK.</summary>
    public int Symbols { get; set; } = 1;

    /// <summary>The length of a prefix ahead of every symbol. Left out, the frame has one prefix.</summary>
    public int SymbolPrefix { get; set; }

    /// <summary>The same, with a length for each symbol.</summary>
    public int[]? SymbolPrefixes { get; set; }
}

/// <summary>AFDM symbols: x = Λ(c1)ᴴ Fᴴ Λ(c2)ᴴ s, with Λ(c) = diag(exp(−j2πcn²)).</summary>
/// <param name="chirps">K.</param>
/// <param name="c1">The chirp rate in time.</param>
/// <param name="c2">The chirp rate over the cells.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class AfdmAttribute(int chirps, double c1, double c2) : Attribute
{
    /// <summary>K.</summary>
    public int Chirps { get; } = chirps;

    /// <summary>The chirp rate in time.</summary>
    public double C1 { get; } = c1;

    /// <summary>The chirp rate over the cells.</summary>
    public double C2 { get; } = c2;

    /// <summary>S: the symbols in a frame. Cell (k, s) has the index k + sK.</summary>
    public int Symbols { get; set; } = 1;

    /// <summary>The length of a prefix ahead of every symbol. Left out, the frame has one prefix.</summary>
    public int SymbolPrefix { get; set; }

    /// <summary>The same, with a length for each symbol.</summary>
    public int[]? SymbolPrefixes { get; set; }
}

/// <summary>Blocks whose cells are their samples.</summary>
/// <param name="samples">K.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class SingleCarrierAttribute(int samples) : Attribute
{
    /// <summary>K.</summary>
    public int Samples { get; } = samples;

    /// <summary>S: the symbols in a frame. Cell (k, s) has the index k + sK.</summary>
    public int Symbols { get; set; } = 1;

    /// <summary>The length of a prefix ahead of every symbol. Left out, the frame has one prefix.</summary>
    public int SymbolPrefix { get; set; }

    /// <summary>The same, with a length for each symbol.</summary>
    public int[]? SymbolPrefixes { get; set; }
}
