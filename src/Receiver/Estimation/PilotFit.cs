using System.Numerics;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Receiver;

/// <summary>What a least-squares fit leaves over on the pilots' samples. It reads no others, so it is cheap enough to try at many timings.</summary>
internal sealed class PilotFit
{
    /// <summary>With fewer spare observations, the residual scatters too widely.</summary>
    private const int LeastSpare = 12;

    private const long MaxJointEntries = 1 << 22;

    private readonly Subspace[] _parts;

    private PilotFit(Subspace[] parts, bool isNarrowed) => (_parts, IsNarrowed, Spare) = (parts, isNarrowed, parts.Sum(part => part.Spare));

    /// <summary>The observations beyond the coefficients. The residual is this many times the noise variance.</summary>
    public int Spare { get; }

    /// <summary>Whether it is on a smaller basis than the layout's, so that a fast channel counts as noise.</summary>
    public bool IsNarrowed { get; }

    /// <summary>
    /// The fit on the layout's basis, or where that leaves too little (as at Q = M), on a smaller and smoother one.
    /// It is null if payload falls on the pilots' samples, or they are too few.
    /// </summary>
    public static PilotFit? For(Frame frame, LayoutFacts facts)
    {
        if (!facts.DisjointSupport)
        {
            return null;
        }

        (int taps, Basis basis, int observed) = (frame.Layout.Taps, frame.Layout.Basis, frame.ObservedSamples.Count);
        bool narrowed = observed - (taps * basis.Order) < LeastSpare;
        basis = narrowed ? new GceBasis((observed - Math.Clamp(observed / 3, LeastSpare, 2 * LeastSpare)) / taps, 2) : basis;
        int[][] echoes = [.. Enumerable.Range(0, taps).Select(frame.EchoSamples)];
        bool apart = echoes.Sum(samples => samples.Length) == observed;
        if (basis.Order < 1 || (!apart && (long)observed * taps * basis.Order > MaxJointEntries))
        {
            return null;
        }

        var functions = BasisFunctions.Of(basis, frame.Length);
        Subspace Part(int[] samples, int firstTap, int count) =>
            new(samples, count * basis.Order, (i, n) => frame.PilotEcho(n, firstTap + (i / basis.Order)) * functions[i % basis.Order, n]);
        return new(apart ? [.. echoes.Select((samples, tap) => Part(samples, tap, 1))] : [Part([.. frame.ObservedSamples], 0, taps)], narrowed);
    }

    /// <summary>The energy that the fit leaves, and that of the pilots' samples.</summary>
    public (double Residual, double Energy) Fit(ReadOnlySpan<Complex> received)
    {
        (double residual, double energy) = (0, 0);
        foreach (Subspace part in _parts)
        {
            (double left, double all) = part.Split(received);
            (residual, energy) = (residual + left, energy + all);
        }

        return (residual, energy);
    }
}
