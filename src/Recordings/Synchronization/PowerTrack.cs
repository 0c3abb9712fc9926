using System.Numerics.Tensors;

namespace Zpdi.Recordings;

/// <summary>The energy of each symbol in a window. It is taken behind the matched filter, as an oversampled recording's noise is mostly outside the band.</summary>
internal sealed class PowerTrack(SampleWindow window, int capacitySymbols)
{
    private readonly float[] _parts = new float[2 * (capacitySymbols + (2 * window.PulseSamples) + 2)];

    // The symbols that are held, counted from the start of the recording.
    private long _first, _end;

    /// <summary>Catches up with the window. The last symbols are taken again, as their pulses may have been cut short.</summary>
    public void Update()
    {
        int step = window.SamplesPerSymbol;
        long first = window.First / step, kept = Math.Max(first, _end - (window.PulseSamples / step));
        Part(first, kept).CopyTo(_parts);
        (_first, _end) = (first, window.End / step);
        window.Sample(kept * step, 0, Part(kept, _end));
    }

    /// <summary>The mean energy of the symbols from a sample on.</summary>
    public double Mean(double position, int symbols)
    {
        long first = (long)Math.Round(position / window.SamplesPerSymbol);
        return TensorPrimitives.SumOfSquares<float>(Part(first, first + symbols)) / symbols;
    }

    private Span<float> Part(long from, long to) => _parts.AsSpan(Index(from)..Index(to));

    private int Index(long symbol) => 2 * (int)(Math.Clamp(symbol, _first, _end) - _first);
}
