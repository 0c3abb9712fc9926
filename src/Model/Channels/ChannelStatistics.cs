namespace Zpdi.Design;

/// <summary>A fading channel on the sample grid, as far as its second moments go. Its paths fade independently.</summary>
/// <param name="NormalizedDoppler">The highest Doppler frequency in cycles per sample.</param>
/// <param name="Paths">The paths. Their powers should add up to 1, as the SNR assumes.</param>
public sealed record ChannelStatistics(double NormalizedDoppler, IReadOnlyList<ChannelPath> Paths)
{
    /// <summary>The channel that a declared Wiener estimator is tuned to.</summary>
    internal static ChannelStatistics Of(Wiener wiener, Mobility mobility, int taps) =>
        wiener.TapPowers.Count > 0 ? OfTaps(mobility.NormalizedDoppler, wiener.TapPowers) : OfEqualTaps(mobility.NormalizedDoppler, taps);

    internal static ChannelStatistics OfEqualTaps(double normalizedDoppler, int taps) => OfTaps(normalizedDoppler, [.. Enumerable.Repeat(1.0, taps)]);

    /// <summary>The mean power on taps that a layout with this many lacks.</summary>
    internal double PowerOutside(int taps) => Paths.Sum(path => path.Gains.Where((_, i) => (uint)(path.FirstTap + i) >= taps).Sum(gain => gain * gain));

    private static ChannelStatistics OfTaps(double normalizedDoppler, IReadOnlyList<double> powers)
    {
        double total = powers.Sum();
        return new(normalizedDoppler, [.. powers.Select((power, tap) => new ChannelPath(tap, [Math.Sqrt(power / total)]))]);
    }
}

/// <summary>One path, which reaches one tap, or several if its delay falls between samples.</summary>
/// <param name="FirstTap">The tap of the first gain; negative for the precursors of a band-limited delay.</param>
/// <param name="Gains">Its real amplitude on each tap from there on.</param>
/// <param name="LineOfSightDoppler">Null for Jakes fading; otherwise the path is a tone of random phase at this share of the highest Doppler.</param>
public sealed record ChannelPath(int FirstTap, IReadOnlyList<double> Gains, double? LineOfSightDoppler = null);
