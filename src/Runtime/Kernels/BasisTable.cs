using System.ComponentModel;

namespace Zpdi.Kernels;

/// <summary>
/// Φ as a table of real functions. A real basis is tabulated over the whole frame. Exponentials repeat up to a
/// rotation, so theirs spans one segment: a constant, then the cosine and the sine of each positive frequency.
/// </summary>
/// <param name="length">The samples that the table spans.</param>
/// <param name="values">The functions, one after the other.</param>
/// <param name="rotations">For exponentials: the interleaved phase factor of each positive frequency at the start of each segment.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BasisTable(int length, double[] values, double[]? rotations = null)
{
    /// <summary>The kernel keeps the factors of the functions on the stack, which bounds their number.</summary>
    internal const int MaxOrder = 256;

    internal int Length { get; } = length;

    internal double[] Values { get; } = values;

    internal double[]? Rotations { get; } = rotations;

    internal int Functions => Values.Length / Length;

    internal bool Fits(int frameLength, int order) => Length > 0 && order <= MaxOrder && (Rotations is null
        ? Length == frameLength && Values.Length == (long)order * Length
        : Values.Length == (long)(order | 1) * Length && Rotations.Length == 2L * (order / 2) * ((frameLength + Length - 1L) / Length));
}
