using System.Diagnostics;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace Zpdi.Benchmarks;

/// <summary>Builds and loads <c>peers.c</c> for one layout.</summary>
internal sealed unsafe class NativePeers
{
    private readonly nint _library;

    public NativePeers(int delayBins, int dopplerBins, int taps, int order)
    {
        string library = Path.Combine(AppContext.BaseDirectory, $"peers-{delayBins}-{order}.so");
        if (!File.Exists(library))
        {
            using var gcc = Process.Start("gcc", ["-O3", "-march=native", "-mprefer-vector-width=512", "-ffp-contract=fast", "-shared", "-fPIC",
                $"-DDELAY_BINS={delayBins}", $"-DDOPPLER_BINS={dopplerBins}", $"-DTAPS={taps}", $"-DORDER={order}", Path.Combine(AppContext.BaseDirectory, "Kernels", "peers.c"),
                "-o", library, "-lxsmm", "-lopenblas", "-lpthread", "-ldl", "-lm"]);
            gcc.WaitForExit();
        }

        _library = NativeLibrary.Load(library);
    }

    public void Call(string name, Complex32[] matrix, Span<Complex32> input, Complex32[] output, int times)
    {
        fixed (Complex32* a = matrix, x = input, y = output)
        {
            ((delegate* unmanaged<void*, void*, void*, int, void>)NativeLibrary.GetExport(_library, name))(a, x, y, times);
        }
    }
}
