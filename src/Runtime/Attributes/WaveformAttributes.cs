namespace Zpdi;

/// <summary>OTFS with one prefix for the whole frame. Cell (k, m) has the index k + mK.</summary>
/// <param name="delayBins">K.</param>
/// <param name="dopplerBins">M.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class OtfsAttribute(int delayBins, int dopplerBins) : Attribute
{
    /// <summary>K.</summary>
    public int DelayBins { get; } = delayBins;

    /// <summary>M.</summary>
    public int DopplerBins { get; } = dopplerBins;
}

/// <summary>One OFDM symbol.</summary>
/// <param name="subcarriers">N.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class OfdmAttribute(int subcarriers) : Attribute
{
    /// <summary>N.</summary>
    public int Subcarriers { get; } = subcarriers;
}

/// <summary>One AFDM symbol: x = Λ(c1)ᴴ Fᴴ Λ(c2)ᴴ s, with Λ(c) = diag(exp(−j2πcn²)).</summary>
/// <param name="chirps">N.</param>
/// <param name="c1">The chirp rate in time.</param>
/// <param name="c2">The chirp rate over the cells.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class AfdmAttribute(int chirps, double c1, double c2) : Attribute
{
    /// <summary>N.</summary>
    public int Chirps { get; } = chirps;

    /// <summary>The chirp rate in time.</summary>
    public double C1 { get; } = c1;

    /// <summary>The chirp rate over the cells.</summary>
    public double C2 { get; } = c2;
}

/// <summary>A block whose cells are its samples.</summary>
/// <param name="samples">N.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class SingleCarrierAttribute(int samples) : Attribute
{
    /// <summary>N.</summary>
    public int Samples { get; } = samples;
}
