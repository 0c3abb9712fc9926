using System.Numerics;
using System.Numerics.Tensors;
using Zpdi.Design;
using Zpdi.Receiver;

namespace Zpdi.Recordings;

/// <summary>
/// For any pilots, OFDM's and AFDM's among them. At the right timing and carrier, the cells that no echo of the payload
/// reaches hold the pilots' echoes and little else. Doppler blurs that, and each try takes a whole transform.
/// </summary>
internal sealed class GuardCue : Cue
{
    /// <summary>The log-likelihood ratios against noise that show a frame anywhere, and where one is expected.</summary>
    private const double Threshold = 24, ExpectedThreshold = 6;

    /// <summary>A cell is quiet if the payload brings it less than this share of a symbol's energy.</summary>
    private const double Quiet = 0.02;

    private const int LeastSpare = 4, CoarseBlocks = 16, FineBlocks = 64, Strides = 16;

    /// <summary>Carrier offsets to try, in cycles per frame. A single carrier's cells do not show one.</summary>
    private readonly double[] _carriers;
    private readonly Modem _modem;
    private readonly Subspace _echoes;
    private readonly float[][] _filters;
    private readonly float[] _scanned;
    private readonly int _length, _taps;
    private readonly double _pilotEnergy;

    private GuardCue(FrameRun run, Modem modem, Subspace echoes)
        : base(run, (run.Period / (2 * Strides)) + 1, Strides)
    {
        (_modem, _echoes, _length, _taps) = (modem, echoes, modem.Frame.Length, modem.Frame.Layout.Taps);
        _carriers = modem.Frame.Waveform.CellsAreSamples ? [0] : [-0.4, -0.2, 0, 0.2, 0.4];
        _scanned = new float[2 * ((2 * run.Period) + _length)];
        _pilotEnergy = Power.Sum(modem.PilotSignal) / modem.Frame.MeanPower;

        // The pilots at two carrier offsets, and j times each: the real and imaginary parts of two matched filters.
        _filters = [.. from cycles in (double[])[-0.25, 0.25]
                       from part in (Complex[])[Complex.One, Complex.ImaginaryOne]
                       select modem.PilotSignal.Select((value, n) => part * value * Phasor.Turns(cycles * n / _length)).Interleave().Select(value => (float)value).ToArray()];
    }

    /// <summary>A shift within OFDM's prefix changes little but phases. In other waveforms it brings other noise into the cells.</summary>
    public override double Scatter => _modem.Frame.Waveform.CellsAreTones ? 0.05 : 0.4;

    /// <summary>Null if the pilots' echoes leave too few of the quiet cells spare.</summary>
    public static GuardCue? For(FrameRun run, Frame frame)
    {
        const int Trials = 4;
        var modem = Modem.For(frame, Modulation.Qpsk);
        Complex[] Echo(Complex[] signal, int tap)
        {
            var cells = new Complex[signal.Length];
            frame.Timeline.Delay(signal, tap, cells);
            modem.ToCells(cells, cells);
            return cells;
        }

        double[] reached = new double[modem.Frame.Length];
        for (int trial = 1; trial <= Trials; trial++)
        {
            var payload = new Complex[reached.Length];
            Array.ForEach(modem.Payload, cell => payload[cell] = Phasor.Chirp(trial * Math.E, (long)cell * cell));
            modem.ToSamples(payload, payload);
            foreach ((int cell, Complex value) in Enumerable.Range(0, frame.Taps).SelectMany(tap => Echo(payload, tap).Index()))
            {
                reached[cell] += value.Energy() / Trials;
            }
        }

        Complex[][] pilots = [.. Enumerable.Range(0, frame.Taps).Select(tap => Echo(modem.PilotSignal, tap))];
        var echoes = new Subspace([.. Enumerable.Range(0, reached.Length).Where(cell => reached[cell] < Quiet)], frame.Taps, (tap, cell) => pilots[tap][cell]);
        return echoes.Spare >= LeastSpare ? new(run, modem, echoes) : null;
    }

    public override bool Find()
    {
        if (Best(0, Run.Period, CoarseBlocks) is not { Evidence: > Threshold } first)
        {
            return false;
        }

        // This may be only a part of a frame.
        var whole = Best(first.Shift - (Run.Period / 2), 5 * Run.Period / 4, FineBlocks);
        (double shift, Run.CarrierOffset, _) = whole.Evidence > first.Evidence ? whole : first;
        Run.Move(shift);
        return true;
    }

    /// <summary>A blurred frame counts if it is not silence and a clear one follows.</summary>
    public override bool Shows(int frame)
    {
        (int shift, int next) = (frame * Run.Period, (frame + 1) * Run.Period);
        return Evidence(shift) is var evidence && (evidence > ExpectedThreshold
            || (evidence > 0 && Run.Power(shift, Run.Period) > 0.1 * Run.Power(next, Run.Period) && Evidence(next) > ExpectedThreshold));
    }

    public override void SettleCarrier(bool fresh)
    {
        double least = Misfit(0);
        for (double stride = (fresh ? 0.128 : 0.032) / _length; _carriers.Length > 1 && stride > 0.001 / _length; stride /= 2)
        {
            double centre = Run.CarrierOffset, best = centre;
            for (int side = -1; side <= 1; side += 2)
            {
                Run.CarrierOffset = centre + (side * stride);
                (best, least) = Misfit(0) is var misfit && misfit < least ? (Run.CarrierOffset, misfit) : (best, least);
            }

            Run.CarrierOffset = best;
        }
    }

    /// <summary>OFDM's misfit rises only slowly with an error of timing.</summary>
    public override void SettleCoarsely()
    {
        base.SettleCoarsely();
        Run.Move(BestShift(0, _taps + (Run.Period / Strides), 1));
    }

    public override (double Residual, double Energy) Fit(double shift)
    {
        Span<Complex> frame = Run.Probe(shift, [(0, _length)]);
        _modem.ToCells(frame, frame);
        return _echoes.Split(frame);
    }

    /// <summary>How unlikely noise is to put so much of the quiet cells' energy on the pilots' echoes. A tone that does so has the wrong share of the whole.</summary>
    private double Evidence(double shift)
    {
        (double residual, double energy) = Fit(shift);
        double spare = _echoes.Spare, all = spare + _echoes.Dimensions, left = (residual / energy) + ResidualFloor;
        return left < spare / all && energy / (_pilotEnergy * Run.Power(shift, Run.Period)) is > 0.05 and < 4
            ? (spare * Math.Log(spare / all / left)) + (_echoes.Dimensions * Math.Log(_echoes.Dimensions / all / (1 - left)))
            : 0;
    }

    /// <summary>Tries, in each block of starts, the one at which the pilots match best, and an earlier one in case that is not the first tap.</summary>
    private (double Shift, double Carrier, double Evidence) Best(double from, int starts, int blocks)
    {
        (double Shift, double Carrier, double Evidence) best = default;
        for (double phase = from; phase < from + 1; phase += Run.IsOversampled ? 0.25 : 1)
        {
            Run.Read(phase, _scanned);
            for (int block = 0; block < blocks; block++)
            {
                double peak = phase + Peak((int)((long)block * starts / blocks), (int)((block + 1L) * starts / blocks));
                foreach (double cycles in _carriers)
                {
                    Run.CarrierOffset = cycles / _length;
                    foreach (double shift in (ReadOnlySpan<double>)[peak, peak - (_taps / 2)])
                    {
                        best = Evidence(shift) is var evidence && evidence > best.Evidence ? (shift, Run.CarrierOffset, evidence) : best;
                    }
                }
            }
        }

        return best;
    }

    private int Peak(int first, int end)
    {
        (int peak, double highest) = (first, 0);
        for (int start = first; start < end; start++)
        {
            double match = 0;
            foreach (float[] filter in _filters)
            {
                match += Math.Pow(TensorPrimitives.Dot<float>(filter, _scanned.AsSpan(2 * start, filter.Length)), 2);
            }

            (peak, highest) = match > highest ? (start, match) : (peak, highest);
        }

        return peak;
    }
}
