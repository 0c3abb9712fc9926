using System.Numerics;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Recordings;

/// <summary>
/// Correlates each pilot sample with the one a slot later, over all taps. The channel's phase cancels, so the
/// magnitude shows a frame and the angle shows its carrier offset.
/// </summary>
internal sealed class SlotCorrelator
{
    private readonly (int Sample, Complex Turn)[] _pairs;
    private readonly int _taps;

    public SlotCorrelator(Frame frame)
    {
        IReadOnlyList<Complex> pilot = frame.PilotSignal;
        int[] support = [.. Enumerable.Range(0, frame.Length).Where(n => pilot[n] != Complex.Zero)];
        _taps = frame.Layout.Taps;
        Slot = frame.Layout.Waveform switch
        {
            Otfs => frame.Transform.Stride,
            SingleCarrier when support.Length > 1 => support[1] - support[0],
            _ => frame.Length,
        };
        int[] firsts = [.. support.Where(n => n + Slot + _taps <= frame.Length && pilot[n + Slot] != Complex.Zero)];
        _pairs = [.. firsts.Select(n => (n, Complex.FromPolarCoordinates(1, pilot[n].Phase - pilot[n + Slot].Phase)))];

        // Unit noise sums to a deviation of √terms; the constant covers the heavy tail of a short sum.
        Threshold = Math.Sqrt(20.0 * _taps * _pairs.Length) + 10;
        if (firsts.Sum(n => pilot[n].Magnitude * pilot[n + Slot].Magnitude) < Threshold)
        {
            throw new ArgumentException("Finding frames needs strong pilots that repeat in time, as in OTFS or a single-carrier train. For this layout, give the offset of the first frame.");
        }
    }

    /// <summary>The symbols from one pilot to the next.</summary>
    public int Slot { get; }

    /// <summary>The magnitude that shows a frame, for each unit of received power.</summary>
    public double Threshold { get; }

    public Complex Correlate(ReadOnlySpan<float> frame)
    {
        Complex sum = 0;
        for (int tap = 0; tap < _taps; tap++)
        {
            sum += CorrelateTap(frame[(2 * tap)..]);
        }

        return sum;
    }

    /// <summary>The correlation of a frame at each start. The last L − 1 values are scratch.</summary>
    public void Scan(ReadOnlySpan<float> symbols, Span<Complex> sums)
    {
        for (int start = 0; start < sums.Length; start++)
        {
            Complex value = sums[start] = CorrelateTap(symbols[(2 * start)..]);
            for (int earlier = Math.Max(0, start - _taps + 1); earlier < start; earlier++)
            {
                sums[earlier] += value;
            }
        }
    }

    private Complex CorrelateTap(ReadOnlySpan<float> frame)
    {
        Complex sum = 0;
        foreach ((int n, Complex turn) in _pairs)
        {
            sum += new Complex(frame[2 * (n + Slot)], frame[(2 * (n + Slot)) + 1]) * new Complex(frame[2 * n], -frame[(2 * n) + 1]) * turn;
        }

        return sum;
    }
}
