using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using MathNet.Numerics;
using Perfolizer.Horology;

namespace Zpdi.Benchmarks;

internal static class KernelSuite
{
    public static void Run(string[] args)
    {
        Control.UseSingleThread();

        // The warm-up outlasts tiered compilation.
        Job job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(15)).WithWarmupCount(30).WithIterationCount(15)
            .WithUnrollFactor(1).WithMinInvokeCount(1);
        BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(job), args);
        ReportLimit();
    }

    /// <summary>The least time for the paper's layout, were there nothing but its multiply-adds, or nothing but its loads.</summary>
    private static void ReportLimit()
    {
        const int Slots = 16, Operations = 1 << 17;
        var peers = NativePeers.For(Paper.Estimator);
        var memory = new Complex32[16];
        (float[] frame, float[] coefficients) = (Timing.Samples(Paper.FrameLength), new float[2 * Paper.Taps * Paper.Order]);
        double[] seconds = Timing.Medians(
            1001,
            _ => peers.Call("multiply_adds", memory, memory, memory, Operations),
            _ => peers.Call("loads", memory, memory, memory, Operations),
            _ => Repeat(Operations / 64, frame, coefficients));

        // The peers' calls each take 256 floats. Mirrored slots halve a complex product's four multiplies.
        (double multiplyAdd, double load, double estimate) = (1e9 * seconds[0] / Operations / 256, 1e9 * seconds[1] / Operations / 256, 1e9 * seconds[2] * 64 / Operations);
        (int multiplyAdds, int floats) = (2 * Paper.Taps * Paper.Order * Slots, (2 * Paper.Taps * Slots) + (Paper.Order * Slots));
        double limit = Math.Max(multiplyAdds * multiplyAdd, floats * load);
        Console.WriteLine($"This core does {1 / multiplyAdd:F0} multiply-adds or loads {1 / load:F0} floats in a ns.");
        Console.WriteLine($"The paper's {multiplyAdds} multiply-adds and {floats} floats take at least {limit:F1} ns. Estimate takes {estimate:F1} ns, {estimate / limit:F2} times that.");
    }

    private static void Repeat(int calls, Span<float> frame, Span<float> coefficients)
    {
        for (int call = 0; call < calls; call++)
        {
            Paper.Estimate(frame, coefficients);
        }
    }
}
