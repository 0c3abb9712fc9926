using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>One frame on its way through a receiver, and what the stages have made of it so far.</summary>
internal sealed class Reception(LayoutFits fits, Modem modem)
{
    private readonly Dictionary<TapRange, Detector> _detectors = [];

    public LayoutFits Fits => fits;

    public Modem Modem => modem;

    public TapRange LayoutTaps => new(0, modem.Frame.Taps);

    /// <summary>N samples, prefix removed.</summary>
    public Complex[] Received { get; } = new Complex[modem.Frame.Length];

    /// <summary>σ², as given or estimated.</summary>
    public double NoiseVariance { get; set; }

    /// <summary>The latest estimate of the channel.</summary>
    public ChannelGains Channel { get => field ?? throw new InvalidOperationException("No stage gives a channel."); private set; }

    /// <summary>The variance of all that this estimate leaves unexplained in a sample: the noise, and its own error.</summary>
    public double Disturbance { get; private set; }

    /// <summary>The detector for that estimate's taps. It holds the latest decisions.</summary>
    public Detector Detector => _detectors[Channel.Taps];

    /// <summary>The decided payload, one bit in each byte.</summary>
    public byte[] Bits { get; } = new byte[modem.BitsPerFrame];

    /// <summary>Readies the detector for a channel that a stage will give. The first stands as the estimate until there is one.</summary>
    public ChannelGains Expect(ChannelGains channel)
    {
        if (_detectors.Count == 0)
        {
            Channel = channel;
        }

        if (!_detectors.ContainsKey(channel.Taps))
        {
            _detectors[channel.Taps] = new(modem, channel.Taps.First, channel.Taps.Count);
        }

        return channel;
    }

    /// <summary>Room for a stage's estimate.</summary>
    public ChannelGains NewChannel(TapRange taps) => Expect(new(taps, Received.Length));

    public void SetEstimate(ChannelGains channel, double disturbance)
    {
        Channel = channel;
        Disturbance = disturbance;
    }
}
