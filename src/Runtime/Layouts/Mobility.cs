namespace Zpdi.Layouts;

/// <summary>The channel that a layout must serve.</summary>
/// <param name="SpeedKmh">The highest speed.</param>
/// <param name="CarrierHz">The carrier frequency.</param>
/// <param name="SampleRateHz">The rate of the frame's samples.</param>
/// <param name="MaxDelaySeconds">The delay of the latest echo.</param>
public sealed record Mobility(double SpeedKmh, double CarrierHz, double SampleRateHz, double MaxDelaySeconds = 0)
{
    private const double LightSpeedKmh = 299_792_458 * 3.6;

    /// <summary>ν_max: the highest Doppler frequency.</summary>
    public double MaxDopplerHz => SpeedKmh / LightSpeedKmh * CarrierHz;

    /// <summary>The highest Doppler frequency in cycles per sample.</summary>
    public double NormalizedDoppler => MaxDopplerHz / SampleRateHz;
}

/// <summary>The statistics that a Wiener estimator is tuned to, beside the layout's <see cref="Mobility"/>.</summary>
/// <param name="SnrDb">Es/N0 of a payload symbol.</param>
/// <param name="TapPowers">The relative power of each tap; equal powers if empty.</param>
public sealed record Wiener(double SnrDb, IReadOnlyList<double> TapPowers)
{
    private readonly ValueList<double> _tapPowers = new(TapPowers);

    /// <summary>The relative power of each tap; equal powers if empty.</summary>
    public IReadOnlyList<double> TapPowers { get => _tapPowers; init => _tapPowers = new(value); }
}
