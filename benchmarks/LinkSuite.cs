using System.Numerics;
using System.Runtime.InteropServices;
using Zpdi.Design;
using Zpdi.Receiver;
using Zpdi.Simulator.Channels;
using Zpdi.Simulator.Links;

namespace Zpdi.Benchmarks;

/// <summary>Times a simulated frame at the paper's point beside LAPACK's banded solver, and a batch that fits no cache.</summary>
internal sealed unsafe partial class LinkSuite : ISuite
{
    public static ChannelStatistics Rail { get; } =
        DelayProfile.Named("TDL-B")?.ToStatistics(new(500, 4e9, 1.92e6), 300e-9, bandLimited: false) ?? throw new InvalidOperationException();

    public string Name => "link";

    public void Run(string[] args)
    {
        foreach (string name in "zpdi zpdi-ep".Split(' '))
        {
            var link = new Link(Paper.Estimator, new(LinkChannel.Fading(Rail), [name]));
            Timing.Report($"One frame with {name} at 12 dB", name == "zpdi" ? 1001 : 51, frame => link.Run(frame, 12, stackalloc long[1], stackalloc double[1]));
        }

        var modem = new Modem(Paper.Estimator.Layout, Modulation.Qpsk);
        var receiver = new FrameReceiver(Paper.Estimator, Modulation.Qpsk, "zpdi");
        (byte[] bits, Complex[] signal) = (new byte[modem.BitsPerFrame], new Complex[Paper.FrameLength]);
        Timing.Report("  modulation alone", 501, _ => modem.Modulate(bits, signal));
        Timing.Report("  the zpdi receiver alone", 501, _ => receiver.Receive(signal, bits, 0.06));

        Complex[] band = [.. Enumerable.Range(0, 4 * Paper.FrameLength).Select(i => i % 4 == 0 ? 2 : new Complex(0.1, 0.2))];
        (Complex[] factors, Complex[] solution) = (new Complex[band.Length], new Complex[signal.Length]);
        Timing.Report("LAPACK zpbsv, 3 off-diagonals", 501, _ =>
        {
            band.CopyTo(factors, 0);
            signal.CopyTo(solution, 0);
            Solve(factors, solution);
        });

        const int Frames = 16384;
        float[] frames = [.. Enumerable.Repeat(1f, 2 * Frames * Paper.FrameLength)], coefficients = new float[2 * Frames * Paper.Taps * Paper.Order];
        Timing.Report($"EstimateBatch of {Frames} frames (256 MB)", 11, _ => Paper.EstimateBatch(frames, coefficients));
    }

    private static void Solve(Complex[] band, Complex[] values)
    {
        fixed (Complex* matrix = band, right = values)
        {
            Zpbsv((byte)'L', values.Length, 3, 1, matrix, 4, right, values.Length, out int info);
            ArgumentOutOfRangeException.ThrowIfNotEqual(info, 0);
        }
    }

    [LibraryImport("libopenblas.so.0", EntryPoint = "zpbsv_")]
    private static partial void Zpbsv(in byte triangle, in int size, in int offDiagonals, in int columns, Complex* band, in int bandRows, Complex* values, in int valueRows, out int info);
}
