using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>
/// A root-raised-cosine pulse of unit energy: it shapes symbols into oversampled I/Q, and matches them at any timing.
/// Calls are thread-safe and allocate nothing.
/// </summary>
public sealed class RootRaisedCosine
{
    private const int HalfSpanSymbols = 16;
    private const int PhasesPerSample = 128;

    // Row p is the pulse delayed by p / PhasesPerSample of a sample, each value twice to line up with I and Q.
    private readonly float[][] _phases;

    /// <summary>Tabulates the pulse.</summary>
    /// <param name="samplesPerSymbol">From 2 to 64.</param>
    /// <param name="rollOff">The excess bandwidth, from 0.1 to 1.</param>
    public RootRaisedCosine(int samplesPerSymbol, double rollOff = 0.25)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(samplesPerSymbol, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(samplesPerSymbol, 64);
        if (rollOff is not (>= 0.1 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(rollOff), rollOff, "The roll-off must be from 0.1 to 1.");
        }

        SamplesPerSymbol = samplesPerSymbol;
        _phases = [.. Enumerable.Range(0, PhasesPerSample + 1).Select(phase => Enumerable.Range(0, 2 * (2 * Delay + 1))
            .Select(i => (float)(Pulse((i / 2 - Delay - (double)phase / PhasesPerSample) / samplesPerSymbol, rollOff) / Math.Sqrt(samplesPerSymbol)))
            .ToArray())];
    }

    /// <summary>The oversampling factor.</summary>
    public int SamplesPerSymbol { get; }

    /// <summary>The samples from the start of a pulse to its peak. A pulse has twice as many, and one more.</summary>
    public int Delay => HalfSpanSymbols * SamplesPerSymbol;

    /// <summary>
    /// Adds the pulses of the symbols to the samples; symbol k peaks at sample Delay + k·SamplesPerSymbol.
    /// To stream, carry the last 2·Delay samples over to the start of the next block and clear the rest.
    /// </summary>
    /// <param name="symbols">Interleaved I/Q.</param>
    /// <param name="samples">Interleaved I/Q: SamplesPerSymbol for each symbol, and 2·Delay more.</param>
    public void Shape(ReadOnlySpan<float> symbols, Span<float> samples)
    {
        RequirePairs(symbols.Length, nameof(symbols));
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, (long)symbols.Length * SamplesPerSymbol + 4 * Delay);
        float[] pulse = _phases[0];
        for (int k = 0; k < symbols.Length; k += 2)
        {
            Span<float> target = samples.Slice(k * SamplesPerSymbol, pulse.Length);
            for (int i = 0; i < pulse.Length; i += 2)
            {
                target[i] += symbols[k] * pulse[i];
                target[i + 1] += symbols[k + 1] * pulse[i];
            }
        }
    }

    /// <summary>Samples the matched filter once for each symbol. All that lies outside the samples counts as silence.</summary>
    /// <param name="samples">Interleaved I/Q.</param>
    /// <param name="firstPeak">Where the first symbol peaks, in samples.</param>
    /// <param name="clockError">By what share the symbols lie further apart than SamplesPerSymbol: 2e-6 for 2 ppm.</param>
    /// <param name="symbols">Interleaved I/Q to fill.</param>
    public void Match(ReadOnlySpan<float> samples, double firstPeak, double clockError, Span<float> symbols)
    {
        RequirePairs(samples.Length, nameof(samples));
        RequirePairs(symbols.Length, nameof(symbols));
        if (!(Math.Abs(firstPeak) <= int.MaxValue && Math.Abs(clockError) < 1))
        {
            throw new ArgumentException("The first peak must be a sample position, and the clock error between -1 and 1.");
        }

        for (int k = 0; k < symbols.Length / 2; k++)
        {
            double peak = firstPeak + (1 + clockError) * k * SamplesPerSymbol;
            double whole = Math.Floor(peak);
            float[] pulse = _phases[(int)((peak - whole) * PhasesPerSample + 0.5)];
            long start = 2 * ((long)whole - Delay);
            long from = Math.Max(start, 0);
            long count = Math.Min(start + pulse.Length, samples.Length) - from;
            (symbols[2 * k], symbols[2 * k + 1]) = count > 0 ? Correlate(samples.Slice((int)from, (int)count), pulse.AsSpan((int)(from - start))) : default;
        }
    }

    private static (float, float) Correlate(ReadOnlySpan<float> samples, ReadOnlySpan<float> pulse)
    {
        Vector<float> sums = default;
        int i = 0;
        for (; i <= samples.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            sums += new Vector<float>(samples[i..]) * new Vector<float>(pulse[i..]);
        }

        Vector<int> isReal = Vector.Equals(Vector<int>.Indices & Vector<int>.One, Vector<int>.Zero);
        float real = Vector.Sum(Vector.ConditionalSelect(isReal, sums, Vector<float>.Zero));
        float imaginary = Vector.Sum(Vector.ConditionalSelect(isReal, Vector<float>.Zero, sums));
        for (; i < samples.Length; i += 2)
        {
            (real, imaginary) = (real + samples[i] * pulse[i], imaginary + samples[i + 1] * pulse[i]);
        }

        return (real, imaginary);
    }

    // As a sum of sincs the pulse has no removable poles to treat apart.
    private static double Pulse(double time, double rollOff) =>
        (1 - rollOff) * Sinc((1 - rollOff) * time)
        + rollOff * (double.CosPi(time + 0.25) * Sinc(rollOff * time + 0.25) + double.CosPi(time - 0.25) * Sinc(rollOff * time - 0.25));

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

    private static void RequirePairs(int length, string name)
    {
        if (length % 2 != 0)
        {
            throw new ArgumentException("Interleaved I/Q needs an even number of values.", name);
        }
    }
}
