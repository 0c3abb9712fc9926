namespace Zpdi.Design;

/// <summary>What a declared mobility asks of the basis and the taps.</summary>
internal static class Coverage
{
    /// <summary>ν_max·T: the highest Doppler frequency in cycles per frame.</summary>
    public static double Cycles(Mobility mobility, int frameLength) => mobility.NormalizedDoppler * frameLength;

    public static long Taps(Mobility mobility) => Whole.Ceiling(mobility.MaxDelaySeconds * mobility.SampleRateHz) + 1;
}
