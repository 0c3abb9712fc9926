namespace Zpdi.Design;

/// <summary>Checks what a layout declares of its channel.</summary>
internal static class ChannelFaults
{
    private const double FastestKmh = 1e6;
    private const double HighestHz = 1e15;
    private const double LatestSeconds = 1e3;
    private const double WidestDb = 100;

    public static IEnumerable<Finding?> Of(PilotLayout layout) =>
    [
        .. layout.Mobility is { } mobility ? Of(mobility) : [],
        .. layout.Wiener is { } wiener ? Of(wiener, layout) : [],
    ];

    private static IEnumerable<Finding?> Of(Mobility mobility) =>
    [
        Require.Within(mobility.SpeedKmh, 0, FastestKmh, new(Part.Mobility, "speedKmh")),
        Require.Within(mobility.CarrierHz, 1, HighestHz, new(Part.Mobility, "carrierHz")),
        Require.Within(mobility.SampleRateHz, 1, HighestHz, new(Part.Mobility, "sampleRateHz")),
        Require.Within(mobility.MaxDelaySeconds, 0, LatestSeconds, new(Part.Mobility, "MaxDelaySeconds")),
    ];

    private static IEnumerable<Finding?> Of(Wiener wiener, PilotLayout layout)
    {
        Site site = new(Part.Wiener, "TapPowers");
        IReadOnlyList<double> powers = wiener.TapPowers;
        yield return Require.That(layout.Mobility is not null, new(Part.Wiener),
            $"A Wiener estimator is tuned to a speed, but the layout declares none. Add a [Mobility] attribute.");
        yield return Require.Within(wiener.SnrDb, -WidestDb, WidestDb, new(Part.Wiener, "snrDb"));
        if (powers.Count > 0)
        {
            yield return Require.That(powers.Count == layout.Taps, site,
                $"TapPowers holds {powers.Count} values, but there are {layout.Taps} taps. Give one for each tap.");
            yield return Require.That(powers.All(power => power is >= 0 and <= Limits.LoudestEnergy) && powers.Sum() > 0, site,
                $"TapPowers must be finite, none negative and not all 0. Give linear powers, not decibels.");
        }
    }
}
