namespace Zpdi.Design;

/// <summary>What a declared mobility asks of the basis and the taps.</summary>
internal static class Coverage
{
    /// <summary>ν_max·T: the highest Doppler frequency in cycles per frame.</summary>
    public static double Cycles(Mobility mobility, int frameLength) => mobility.NormalizedDoppler * frameLength;

    /// <summary>
    /// Q_min. The paper gives it for exponentials. For DPSS it is the dimension of the band-limited signals of that length,
    /// and for polynomials the degree past which the expansion of the fastest tone starts to converge.
    /// </summary>
    public static long Order(Basis basis, double cycles) => basis switch
    {
        DpssBasis => Ceiling(2 * cycles) + 1,
        LegendreBasis => Ceiling(Math.PI * cycles) + 1,
        _ => (2 * Ceiling(((basis as GceBasis)?.Oversampling ?? 1) * cycles)) + 1,
    };

    public static long Taps(Mobility mobility) => Ceiling(mobility.MaxDelaySeconds * mobility.SampleRateHz) + 1;

    /// <summary>A round half bandwidth that holds the highest Doppler frequency.</summary>
    public static double HalfBandwidth(double cycles) => Math.Max(1, Ceiling(100 * cycles)) / 100.0;

    // A product that is whole on paper must not be rounded up by its last bit.
    private static long Ceiling(double value) => (long)Math.Ceiling(Math.Min(value, 1e15) - 1e-9);
}
