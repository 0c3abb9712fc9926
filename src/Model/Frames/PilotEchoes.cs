namespace Zpdi.Design;

/// <summary>Where the pilots arrive through each of the layout's taps, and what else arrives there.</summary>
internal sealed class PilotEchoes
{
    public PilotEchoes(Frame frame)
    {
        Samples = [.. Enumerable.Range(0, frame.Taps).Select(tap => SupportOf(frame, tap))];
        bool[] observed = new bool[frame.Length];
        foreach (int n in Samples.SelectMany(samples => samples))
        {
            observed[n] = true;
        }

        Observed = [.. Enumerable.Range(0, frame.Length).Where(n => observed[n])];
        RowsInReach = FindRowsInReach(frame);
        ClearOfPayload = !RowsInReach.Where((reached, row) => reached && frame.PayloadInRow[row] > 0).Any();
        ClearOfEachOther = Samples.Sum(samples => samples.Length) == Observed.Length;
    }

    /// <summary>The support of each tap's echo, ascending.</summary>
    public int[][] Samples { get; }

    /// <summary>The samples that any echo falls on, ascending.</summary>
    public int[] Observed { get; }

    /// <summary>For each of the transform's DFTs, whether payload in it would arrive, through some tap, at an observed sample.</summary>
    public bool[] RowsInReach { get; }

    /// <summary>The disjoint-support rule.</summary>
    public bool ClearOfPayload { get; }

    /// <summary>Whether no two taps share a sample, which gives ZPPL for any basis.</summary>
    public bool ClearOfEachOther { get; }

    /// <summary>Whether payload in a cell would break the disjoint-support rule.</summary>
    public bool InReach(int cell) => RowsInReach[cell % RowsInReach.Length];

    /// <summary>Within the prefix, an echo moves round its symbol.</summary>
    private static int[] SupportOf(Frame frame, int tap)
    {
        int symbol = frame.Timeline.SymbolLength;
        int[] support = [.. frame.PilotSupport
            .Select(n => n - (n % symbol) + ((n + tap) % symbol))
            .Where(n => frame.PilotEcho(n, tap) != Complex.Zero)];
        Array.Sort(support);
        return support;
    }

    private bool[] FindRowsInReach(Frame frame)
    {
        bool[] rows = new bool[frame.Transform.Stride];

        // Further lags only return to the same rows.
        int lags = Math.Min(frame.Taps, rows.Length);
        foreach (int n in Observed)
        {
            for (int lag = 0; lag < lags; lag++)
            {
                Source source = frame.Timeline.SourceOf(n, lag);
                rows[source.Sample % rows.Length] |= source.Factor != Complex.Zero;
            }
        }

        return rows;
    }
}
