using System.Numerics;

namespace Zpdi.Recordings;

/// <summary>A guess at some frames that lie back to back: where they start, and their errors of clock and carrier. Shifts from it are in symbols.</summary>
internal sealed class FrameRun(SampleWindow window, int length, int prefix)
{
    /// <summary>The periods that are held ahead of the run's start and past its end, for it to move in.</summary>
    private const int PeriodsBehind = 3, PeriodsAhead = 5;

    private readonly float[] _symbols = new float[2 * length];
    private readonly Complex[] _probe = new Complex[length];
    private readonly Complex[] _rotation = [.. Enumerable.Repeat(Complex.One, length)];
    private readonly PowerTrack _power = new(window, Capacity(prefix + length));
    private double _phase;

    /// <summary>The sample at which the first prefix starts.</summary>
    public double Start { get; set; }

    public int Frames { get; set; }

    public double ClockError { get; set; }

    /// <summary>In cycles per symbol.</summary>
    public double CarrierOffset
    {
        get;
        set
        {
            field = value;
            Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * value);
            for (int n = 1; n < length; n++)
            {
                _rotation[n] = _rotation[n - 1] * turn;
            }
        }
    }

    /// <summary>The symbols in a frame with its prefix.</summary>
    public int Period => prefix + length;

    public int MostFrames => MostFramesFor(Period);

    public bool IsOversampled => window.SamplesPerSymbol > 1;

    /// <summary>The samples from one symbol to the next.</summary>
    public double Step => window.SamplesPerSymbol * (1 + ClockError);

    /// <summary>The symbols that the window must have room for.</summary>
    public static int Capacity(int period) => (PeriodsBehind + MostFramesFor(period) + PeriodsAhead + 1) * period;

    /// <summary>Slides the window to the run.</summary>
    public void Hold()
    {
        window.Slide(Start - (PeriodsBehind * Period * Step), Capacity(Period) - Period);
        _power.Update();
    }

    public void Move(double shift) => Start += shift * Step;

    /// <summary>Whether a frame reaches outside the recording, where nothing is known.</summary>
    public bool Overhangs(double shift) => Start + (shift * Step) < window.First || Start + ((shift + Period) * Step) > window.End;

    /// <summary>The mean energy of some symbols.</summary>
    public double Power(double shift, int symbols) => _power.Mean(Start + (shift * Step), symbols);

    /// <summary>Any number of symbols, from the end of the prefix on, with the carrier offset still in them.</summary>
    public void Read(double shift, Span<float> symbols) => window.Sample(Start + ((shift + prefix) * Step), ClockError, symbols);

    /// <summary>A frame without its carrier offset. Only these parts of it are filled in, until the next call.</summary>
    [MethodImpl(Hot.Path)]
    public Span<Complex> Probe(double shift, ReadOnlySpan<(int First, int Count)> parts)
    {
        foreach ((int first, int count) in parts)
        {
            Read(shift + first, _symbols.AsSpan(2 * first, 2 * count));
            for (int n = first; n < first + count; n++)
            {
                _probe[n] = new Complex(_symbols[2 * n], _symbols[(2 * n) + 1]) * _rotation[n];
            }
        }

        return _probe;
    }

    /// <summary>Hands over the first frame, in phase with those before it, and moves on.</summary>
    [MethodImpl(Hot.Path)]
    public void Take(Span<float> samples)
    {
        Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * _phase);
        ReadOnlySpan<Complex> frame = Probe(0, [(0, length)]);
        for (int n = 0; n < frame.Length; n++)
        {
            Complex value = frame[n] * turn;
            (samples[2 * n], samples[(2 * n) + 1]) = ((float)value.Real, (float)value.Imaginary);
        }

        _phase = (_phase + (CarrierOffset * Period)) % 1;
        Move(Period);
        Frames--;
    }

    /// <summary>Short frames have few pilots, so a run takes more of them.</summary>
    private static int MostFramesFor(int period) => Math.Clamp(16384 / period, 8, 32);
}
