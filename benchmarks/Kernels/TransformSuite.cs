using System.Runtime.InteropServices;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Benchmarks;

/// <summary>Times the kernels of OFDM and AFDM beside what any such modem spends on its FFTs: FFTW in single precision, with its most patient plan.</summary>
internal static unsafe partial class TransformSuite
{
    private const string Fftw = "libfftw3f.so.3";
    private const int Length = 1024, Calls = 200, Forward = -1, Patient = 32;

    public static void Run()
    {
        float* input = (float*)NativeMemory.AlignedAlloc(8 * Length, 64), output = (float*)NativeMemory.AlignedAlloc(8 * Length, 64);
        nint plan = Plan(Length, input, output, Forward, Patient);
        Timing.Samples(Length).CopyTo(new Span<float>(input, 2 * Length));
        void Report(string name, int transforms, Action<int> work)
        {
            double[] seconds = Timing.Medians(301, Timing.Repeated(Calls, work), Timing.Repeated(Calls * transforms, _ => Execute(plan)));
            string time = output[0] == 0.5f * Length ? $"{1e6 * seconds[0] / Calls:F2} µs" : throw new InvalidOperationException("FFTW's first bin is wrong.");
            Console.WriteLine($"{name}: {time}, {seconds[0] / seconds[1]:F2} times FFTW's {1e6 * seconds[1] / Calls:F2} µs for {transforms}");
        }

        IChannelEstimator afdm = Verdict.Of(new(16, new Afdm(Length, 1.5 / Length, 0.001), new CeBasis(3), [new(100, Guard: 47)])).CreateEstimator();
        IChannelEstimator slot = Verdict.Of(SlotSuite.Layout).CreateEstimator();
        float[] symbol = Timing.Samples(Length), coefficients = Timing.Samples(Comb.Taps * Comb.Order);
        float[] frame = Timing.Samples(slot.FrameLength), gains = Timing.Samples(slot.Taps * slot.Order), response = Timing.Samples(slot.FrameLength);
        Report("Estimate on an OFDM comb", 1, _ => Comb.Estimate(symbol, coefficients));
        Report("Estimate on AFDM", 1, _ => afdm.Estimate(symbol, coefficients));
        Report("Estimate on the NR slot", 14, _ => slot.Estimate(frame, gains));
        Report("FrequencyResponse on it", 14, _ => slot.FrequencyResponse(gains, response));
    }

    [LibraryImport(Fftw, EntryPoint = "fftwf_plan_dft_1d")]
    private static partial nint Plan(int length, float* input, float* output, int sign, int flags);

    [LibraryImport(Fftw, EntryPoint = "fftwf_execute"), SuppressGCTransition]
    private static partial void Execute(nint plan);
}
