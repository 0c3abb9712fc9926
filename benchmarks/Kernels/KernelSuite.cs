using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace Zpdi.Benchmarks;

internal sealed class KernelSuite : ISuite
{
    public string Name => "kernels";

    public void Run(string[] args)
    {
        MathNet.Numerics.Control.UseSingleThread();
        Job job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(15)).WithWarmupCount(3).WithIterationCount(8)
            .WithUnrollFactor(1).WithMinInvokeCount(1);
        BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(job), args);
    }
}
