using System.Numerics;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>
/// A receiver that needs no knowledge of the true channel: a pilot-only estimate, detection, and any refinements
/// of the two. It allocates nothing per frame once warm, and serves one thread at a time.
/// </summary>
public sealed class FrameReceiver
{
    private readonly Pipeline _pipeline;
    private readonly Lazy<NoiseEstimator> _noise;

    /// <summary>Sets up a receiver by name.</summary>
    /// <param name="estimator">The layout's estimator.</param>
    /// <param name="modulation">The payload's modulation.</param>
    /// <param name="name">zpdi, ce-bem, raviteja, ls-linear, zpdi-ep, or zpdi-ddN or liuN with N refinements, from 0 to 99.</param>
    /// <param name="stopThreshold">
    /// ε_stop: the refinements of zpdi-ddN and liuN end once the channel's mean squared change, relative to its power, is at most this.
    /// </param>
    /// <exception cref="ArgumentException">The name is unknown, or that receiver does not apply to the layout; the message says why.</exception>
    public FrameReceiver(IChannelEstimator estimator, Modulation modulation, string name, double? stopThreshold = null)
    {
        var fits = LayoutFits.Of(estimator);
        _pipeline = new(name, fits, Modem.For(fits.Frame, modulation), stopThreshold);
        _noise = new(() => new(estimator, modulation));
    }

    /// <summary>The last frame's channel estimate; sample n of tap ℓ is at ℓN + n. It is empty for ls-linear, which has no taps.</summary>
    public ReadOnlySpan<Complex> Channel => Reception.Response is null ? Reception.Channel.Of(Reception.LayoutTaps) : [];

    /// <summary>Its equalized payload cells.</summary>
    public ReadOnlySpan<Complex> Symbols => Reception.Detector.Symbols;

    /// <summary>The constellation points nearest to them.</summary>
    public ReadOnlySpan<Complex> Decisions => Reception.Detector.Decisions;

    /// <summary>Its noise variance, as given or estimated.</summary>
    public double NoiseVariance => Reception.NoiseVariance;

    internal int BitsPerFrame => Reception.Bits.Length;

    /// <inheritdoc cref="Reception.IsHasty"/>
    internal bool IsHasty
    {
        set => Reception.IsHasty = value;
    }

    private Reception Reception => _pipeline.Reception;

    /// <summary>Receives one frame.</summary>
    /// <param name="received">N samples, prefix removed.</param>
    /// <param name="bits">Takes the payload, one bit in each byte.</param>
    /// <param name="noiseVariance">σ²; estimated from the frame if not given.</param>
    /// <exception cref="ArgumentException">A length is wrong, or a sample is not finite.</exception>
    public void Receive(ReadOnlySpan<Complex> received, Span<byte> bits, double? noiseVariance = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, Reception.Received.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length, BitsPerFrame);
        if (noiseVariance is < 0 or double.NaN or double.PositiveInfinity)
        {
            throw new ArgumentOutOfRangeException(nameof(noiseVariance), noiseVariance, "The noise variance must be a finite number, 0 or more.");
        }

        if (!double.IsFinite(Power.Sum(received)))
        {
            int index = Array.FindIndex(received.ToArray(), sample => !double.IsFinite(sample.Energy()));
            throw new ArgumentException(index < 0 ? "The frame's energy overflows." : $"Sample {index} of the frame is NaN, infinite or too large.", nameof(received));
        }

        _pipeline.Receive(received, noiseVariance ?? _noise.Value.Estimate(received));
        Reception.Bits.CopyTo(bits);
    }

    /// <summary>ln P(0)/P(1) of each bit of the last frame.</summary>
    public void GetLlrs(Span<double> llrs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, BitsPerFrame);
        Reception.GetLlrs(llrs);
    }
}
