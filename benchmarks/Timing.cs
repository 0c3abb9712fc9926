using System.Diagnostics;

namespace Zpdi.Benchmarks;

/// <summary>A stopwatch for calls that are too long, or too particular about their first run, for BenchmarkDotNet.</summary>
internal static class Timing
{
    public static void Report(string name, int runs, Action<int> action)
    {
        double[] times = new double[runs];
        for (int run = 0; run < runs; run++)
        {
            long start = Stopwatch.GetTimestamp();
            action(run);
            times[run] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        Console.WriteLine($"{name}: {times.Order().ElementAt(runs / 2):G4} ms (median of {runs})");
    }
}
