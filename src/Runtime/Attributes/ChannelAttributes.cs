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

    /// <summary>The speed of the wave in m/s. Left out, it is that of light; sound in water has 1500.</summary>
    public double WaveSpeed { get; set; } = Layouts.Mobility.LightSpeed;

    /// <summary>A shift common to all paths, as a satellite leaves after the carrier loop.</summary>
    public double DopplerShiftHz { get; set; }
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

    /// <summary>The relative, linear power of each tap. Left out, they are those of <see cref="MultipathAttribute"/>, or else equal.</summary>
    public double[]? TapPowers { get; set; }
}

/// <summary>
/// The paths of the channel that the layout must serve: a built-in profile, or <see cref="DelaysSeconds"/> and
/// <see cref="PowersDb"/>. It needs <see cref="MobilityAttribute"/>.
/// </summary>
/// <param name="profile">TDL-A to TDL-E, NTN-TDL-A to NTN-TDL-D, EPA, EVA or ETU.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class MultipathAttribute(string? profile = null) : Attribute
{
    /// <summary>The built-in profile.</summary>
    public string? Profile { get; } = profile;

    /// <summary>The RMS delay spread, which the TDL profiles need.</summary>
    public double DelaySpreadSeconds { get; set; }

    /// <summary>In place of a profile: each path's delay.</summary>
    public double[]? DelaysSeconds { get; set; }

    /// <summary>Each such path's relative power.</summary>
    public double[]? PowersDb { get; set; }

    /// <summary>Each such path's one fixed Doppler, or NaN for one that fades as Jakes describes. Left out, all do.</summary>
    public double[]? DopplersHz { get; set; }

    /// <summary>Of the raised cosine through which paths reach the taps: both filters together.</summary>
    public double RollOff { get; set; } = Layouts.Multipath.DefaultRollOff;

    /// <summary>
    /// The samples by which tap 0 lies ahead of the first path, fraction included. Left out,
    /// it is what puts most power inside the taps, as a synchronizer would choose.
    /// </summary>
    public double TimingAdvance { get; set; }

    /// <summary>Moves each path onto the nearest sample, as the paper does. No real channel is like that.</summary>
    public bool RoundDelays { get; set; }
}

/// <summary>Fails the build if the predicted channel error on the layout's <see cref="MultipathAttribute"/> is above a limit.</summary>
/// <param name="maxErrorDb">The error's power, relative to the channel's. 0 dB means useless.</param>
/// <param name="snrDb">Es/N0 of a payload symbol.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class AccuracyAttribute(double maxErrorDb, double snrDb) : Attribute
{
    /// <summary>The error's power, relative to the channel's.</summary>
    public double MaxErrorDb { get; } = maxErrorDb;

    /// <summary>Es/N0 of a payload symbol.</summary>
    public double SnrDb { get; } = snrDb;
}
