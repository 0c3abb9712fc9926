namespace Zpdi.Simulator.Sweeps;

/// <summary>Hands blocks of frames to threads and counts them in order, so an error count ends a point at the same frame every time.</summary>
internal sealed class BlockQueue(SweepResult start, Action<SweepResult> counted)
{
    private readonly Lock gate = new();
    private readonly Dictionary<(int Point, long Block), Tally[]> waiting = [];
    private int nextPoint;
    private long nextBlock;

    public SweepResult Result { get; private set; } = start;

    public (int Point, long Block)? Take()
    {
        lock (gate)
        {
            for (; nextPoint < Result.Points.Count; nextPoint++, nextBlock = 0)
            {
                nextBlock = Math.Max(nextBlock, Result.BlocksDone(nextPoint));
                if (nextBlock < Result.Plan.Blocks && !Result.IsDone(nextPoint))
                {
                    return (nextPoint, nextBlock++);
                }
            }

            return null;
        }
    }

    public void Finish(int point, long block, Tally[] tallies, IReadOnlyDictionary<string, int> versions)
    {
        lock (gate)
        {
            waiting[(point, block)] = tallies;
            while (!Result.IsDone(point) && waiting.Remove((point, Result.BlocksDone(point)), out var next))
            {
                Result = Result.Plus(point, next).CountedWith(versions);
                counted(Result);
            }
        }
    }
}
