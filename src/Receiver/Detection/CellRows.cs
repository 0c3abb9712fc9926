namespace Zpdi.Receiver;

/// <summary>Deals a frame's cells to rows that share a variance: some neighbours to each row, and then round again.</summary>
/// <param name="Count">The rows.</param>
/// <param name="Width">The neighbours that a row takes at a time. Several are a symbol.</param>
internal readonly record struct CellRows(int Count, int Width = 1)
{
    public int Of(int cell) => cell / Width % Count;

    /// <summary>The mean in each row of values that have some parts for each cell, part by part.</summary>
    [MethodImpl(Hot.Path)]
    public void Average(ReadOnlySpan<double> values, Span<double> means)
    {
        means.Clear();
        double weight = means.Length / (double)values.Length;
        if (Width > 1)
        {
            int parts = means.Length / Count;
            for (int i = 0; i < values.Length; i++)
            {
                means[(Of(i / parts) * parts) + (i % parts)] += weight * values[i];
            }

            return;
        }

        for (int start = 0; start < values.Length; start += means.Length)
        {
            ReadOnlySpan<double> slot = values.Slice(start, means.Length);
            for (int row = 0; row < means.Length; row++)
            {
                means[row] += weight * slot[row];
            }
        }
    }
}
