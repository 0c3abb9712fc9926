using System.Numerics;
using Zpdi.Design;
using Zpdi.Layouts;
using Zpdi.Receiver;

namespace Zpdi.Recordings;

/// <summary>Sends a file as frames that lie back to back. It allocates nothing per frame, and serves one thread at a time.</summary>
public sealed class Transmitter
{
    private readonly Modem _modem;
    private readonly RootRaisedCosine? _pulse;
    private readonly int _period, _unsent;
    private readonly double _gain;

    /// <summary>Sets up for one layout.</summary>
    /// <param name="layout">The layout of the frames.</param>
    /// <param name="modulation">The payload's modulation.</param>
    /// <param name="options">The prefix and the oversampling.</param>
    /// <param name="levelDb">The mean power of payload samples, relative to full scale; from −200 to 200.</param>
    public Transmitter(PilotLayout layout, Modulation modulation, SignalOptions options, double levelDb = -18)
    {
        (_modem, _pulse) = (new(layout, modulation), options.CreatePulse());
        Timeline timeline = options.TimelineOf(_modem.Frame);
        (_period, _unsent) = (timeline.Duration, options.UnsentOf(timeline));
        _gain = Math.Abs(levelDb) <= 200 ? Math.Pow(10, levelDb / 20) * Math.Sqrt(options.SamplesPerSymbol) : throw new ArgumentException("The level must be from -200 to 200 dB.");
    }

    /// <summary>The sample at which the first frame's prefix starts. The rise of the first pulse comes before it.</summary>
    public int Offset => _pulse?.Delay ?? 0;

    /// <summary>Appends the rest of a stream that can seek to the recording, and returns the count of frames.</summary>
    public long Send(Stream payload, RecordingWriter recording)
    {
        (byte[] bytes, byte[] bits) = (new byte[_modem.BitsPerFrame / 8], new byte[_modem.BitsPerFrame]);
        var splitter = new PayloadSplitter(payload, bytes.Length);
        var frame = new Complex[_period];
        int body = 2 * _period * (_pulse?.SamplesPerSymbol ?? 1), tail = 4 * Offset;
        float[] samples = new float[body + tail];
        float[] symbols = _pulse is null ? samples : new float[2 * _period];
        while (splitter.TryNext(bytes))
        {
            for (int i = 0; i < 8 * bytes.Length; i++)
            {
                bits[i] = (byte)((bytes[i / 8] >> (7 - i % 8)) & 1);
            }

            _modem.Modulate(bits, frame);
            for (int n = 0; n < _period; n++)
            {
                Complex value = n + _unsent < _period ? frame[n + _unsent] : Complex.Zero;
                (symbols[2 * n], symbols[2 * n + 1]) = ((float)(_gain * value.Real), (float)(_gain * value.Imaginary));
            }

            _pulse?.Shape(symbols, samples);
            recording.Write(samples.AsSpan(0, body));
            samples.AsSpan(body).CopyTo(samples);
            samples.AsSpan(tail).Clear();
        }

        recording.Write(samples.AsSpan(0, tail));
        return splitter.FrameCount;
    }
}
