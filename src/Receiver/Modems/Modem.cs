using System.Numerics;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Receiver;

/// <summary>Turns bits into frames. It allocates nothing per frame, and serves one thread at a time.</summary>
public sealed class Modem
{
    private readonly Complex[] _scratch;

    /// <summary>Sets up the modem of a layout.</summary>
    /// <exception cref="ArgumentException">The layout is malformed, or has several ports.</exception>
    public Modem(PilotLayout layout, Modulation modulation)
        : this(new Frame(layout), modulation)
    {
    }

    private Modem(Frame frame, Modulation modulation)
    {
        Frame = frame.Layout.Ports == 1
            ? frame
            : throw new ArgumentException($"The layout has {frame.Layout.Ports} ports. Their channels can be estimated, but payload is sent and detected on one port only.");
        Constellation = new(modulation);
        Payload = [.. frame.PayloadCells];
        PilotSymbols = [.. frame.PilotSymbols];
        PilotSignal = [.. frame.PilotSignal];
        _scratch = frame.Transform.NewScratch();
    }

    /// <summary>The layout's geometry.</summary>
    public Frame Frame { get; }

    /// <summary>The payload bits in a frame.</summary>
    public int BitsPerFrame => Payload.Length * Constellation.Bits;

    internal Constellation Constellation { get; }

    internal int[] Payload { get; }

    internal Complex[] PilotSymbols { get; }

    internal Complex[] PilotSignal { get; }

    /// <summary>Builds one frame.</summary>
    /// <param name="bits"><see cref="BitsPerFrame"/> values of 0 or 1.</param>
    /// <param name="samples">
    /// The prefix and then the frame: whatever it holds beyond N samples, up to another N, is the prefix.
    /// With symbol prefixes it holds just the symbols, each behind its own.
    /// </param>
    public void Modulate(ReadOnlySpan<byte> bits, Span<Complex> samples)
    {
        int prefix = samples.Length - Frame.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length, BitsPerFrame);
        if (Frame.Layout.Waveform.HasOwnPrefixes)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, Frame.Timeline.Duration);
        }

        ArgumentOutOfRangeException.ThrowIfNegative(prefix);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(prefix, Frame.Length);
        ToSamples(bits, samples[prefix..]);
        Frame.Timeline.Send(samples[prefix..], samples);
    }

    internal static Modem For(Frame frame, Modulation modulation) => new(frame, modulation);

    /// <summary>The N samples of the frame that carries these bits.</summary>
    internal void ToSamples(ReadOnlySpan<byte> bits, Span<Complex> samples)
    {
        PilotSymbols.CopyTo(samples);
        Constellation.Map(bits, Payload, samples);
        ToSamples(samples, samples);
    }

    internal void ToSamples(ReadOnlySpan<Complex> cells, Span<Complex> samples) => Frame.Transform.Modulate(cells, samples, _scratch);

    internal void ToCells(ReadOnlySpan<Complex> samples, Span<Complex> cells) => Frame.Transform.Demodulate(samples, cells, _scratch);

    /// <summary>The factor on the first symbol's sample that is sent at a time from its first sample: 0 for a neighbour's.</summary>
    internal Complex FactorAt(int time) => Frame.Timeline.FactorIn(symbol: 0, time);
}
