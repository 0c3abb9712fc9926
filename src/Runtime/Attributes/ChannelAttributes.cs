namespace Zpdi;

/// <summary>The channel that the layout must serve. The build warns if the order or the taps fall short of it.</summary>
/// <param name="speedKmh">The highest speed.</param>
/// <param name="carrierHz">The carrier frequency.</param>
/// <param name="sampleRateHz">The rate of the frame's samples.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class MobilityAttribute(double speedKmh, double carrierHz, double sampleRateHz) : Attribute
{
    /// <summary>The highest speed.</summary>
    public double SpeedKmh { get; } = speedKmh;

    /// <summary>The carrier frequency.</summary>
    public double CarrierHz { get; } = carrierHz;

    /// <summary>The rate of the frame's samples.</summary>
    public double SampleRateHz { get; } = sampleRateHz;

    /// <summary>The delay of the latest echo.</summary>
    public double MaxDelaySeconds { get; set; }
}

/// <summary>
/// Replaces the least-squares weights with the MMSE ones for a Jakes channel at the speed of the
/// layout's <see cref="MobilityAttribute"/>. A call costs about the same.
/// </summary>
/// <param name="snrDb">Es/N0 of a payload symbol.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class WienerAttribute(double snrDb) : Attribute
{
    /// <summary>Es/N0 of a payload symbol.</summary>
    public double SnrDb { get; } = snrDb;

    /// <summary>The relative, linear power of each tap. Left out, they are equal.</summary>
    public double[]? TapPowers { get; set; }
}
