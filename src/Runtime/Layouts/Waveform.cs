namespace Zpdi.Layouts;

/// <summary>A grid of cells and the unitary transform that turns it into samples. Cell (k, m) has the index k + mK.</summary>
public abstract record Waveform
{
    private protected Waveform()
    {
    }

    /// <summary>K: the cells along the first axis.</summary>
    public abstract int FirstAxis { get; }

    /// <summary>M: the cells along the Doppler axis, which only OTFS has more than one of.</summary>
    public virtual int DopplerAxis => 1;

    internal virtual Prefix DefaultPrefix => Prefix.Cyclic;
}

/// <summary>OTFS with one prefix for the whole frame.</summary>
/// <param name="DelayBins">K.</param>
/// <param name="DopplerBins">M.</param>
public sealed record Otfs(int DelayBins, int DopplerBins) : Waveform
{
    /// <inheritdoc/>
    public override int FirstAxis => DelayBins;

    /// <inheritdoc/>
    public override int DopplerAxis => DopplerBins;
}

/// <summary>One OFDM symbol.</summary>
/// <param name="Subcarriers">N.</param>
public sealed record Ofdm(int Subcarriers) : Waveform
{
    /// <inheritdoc/>
    public override int FirstAxis => Subcarriers;
}

/// <summary>One AFDM symbol: x = Λ(c1)ᴴ Fᴴ Λ(c2)ᴴ s, with Λ(c) = diag(exp(−j2πcn²)).</summary>
/// <param name="Chirps">N.</param>
/// <param name="C1">The chirp rate in time.</param>
/// <param name="C2">The chirp rate over the cells.</param>
public sealed record Afdm(int Chirps, double C1, double C2) : Waveform
{
    /// <inheritdoc/>
    public override int FirstAxis => Chirps;

    internal override Prefix DefaultPrefix => Prefix.ChirpPeriodic;
}

/// <summary>A block whose cells are its samples.</summary>
/// <param name="Samples">N.</param>
public sealed record SingleCarrier(int Samples) : Waveform
{
    /// <inheritdoc/>
    public override int FirstAxis => Samples;
}
