namespace Zpdi.Receiver;

/// <summary>Deals each port's cells to rows that share a variance: some neighbours to each row, and then round again.</summary>
/// <param name="Modem">Gives the ports and their cells.</param>
/// <param name="PerPort">The rows of one port.</param>
/// <param name="Width">The neighbours that a row takes at a time. Several are a symbol.</param>
internal readonly record struct CellRows(Modem Modem, int PerPort, int Width = 1)
{
    public int Count => PerPort * Modem.Links.Ports;

    /// <summary>A row for every cell.</summary>
    public static CellRows Apart(Modem modem) => new(modem, modem.Frame.Length);

    public int Of(int cell) => (cell / Modem.Frame.Length * PerPort) + (cell / Width % PerPort);

    /// <summary>The mean in each row of values that have some parts for each cell, part by part.</summary>
    public void Average(ReadOnlySpan<double> values, Span<double> means)
    {
        means.Clear();
        for (int port = 0, ports = Modem.Links.Ports; port < ports; port++)
        {
            AveragePort(values.Block(port, values.Length / ports), means.Block(port, means.Length / ports));
        }
    }

    [MethodImpl(Hot.Path)]
    private void AveragePort(ReadOnlySpan<double> values, Span<double> means)
    {
        double weight = means.Length / (double)values.Length;
        if (Width > 1)
        {
            int parts = means.Length / PerPort;
            for (int i = 0; i < values.Length; i++)
            {
                means[(i / parts / Width % PerPort * parts) + (i % parts)] += weight * values[i];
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
