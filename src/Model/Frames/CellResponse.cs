namespace Zpdi.Design;

/// <summary>
/// Finds how every cell of the grid moves a linear statistic Σ w[n]·r[n] of the received frame. One adjoint
/// transform covers all the cells, and DFTs that the statistic does not touch are skipped.
/// </summary>
internal sealed class CellResponse(Frame frame, bool payloadOnly)
{
    /// <summary>Stands in a report for a sample of a neighbouring frame, which is as unknown as a payload cell.</summary>
    public const int Neighbour = -1;

    private readonly Complex[] _values = new Complex[frame.Length];
    private readonly Complex[] _scratch = frame.Transform.NewRowScratch();
    private readonly bool[] _touched = new bool[frame.Transform.Stride];
    private readonly List<int> _rows = [];
    private readonly SortedDictionary<int, Complex> _neighbours = [];

    /// <summary>Adds the term weight·(S_lag x)[n] to the statistic.</summary>
    public void Add(int n, int lag, Complex weight)
    {
        (int sample, Complex factor, bool isNeighbour) = frame.Timeline.SourceOf(n, lag);
        if (isNeighbour)
        {
            int time = frame.Timeline.TimeOf(n) - lag;
            _neighbours[time] = _neighbours.TryGetValue(time, out Complex sum) ? sum + weight : weight;
            return;
        }

        int row = sample % _touched.Length;
        if (payloadOnly && frame.PayloadInRow[row] == 0)
        {
            return;
        }

        _values[sample] += (weight * factor).Conj();
        if (!_touched[row])
        {
            _touched[row] = true;
            _rows.Add(row);
        }
    }

    /// <summary>Reports the statistic's response to a unit symbol in each cell that it may depend on, and starts a new statistic.</summary>
    public void Drain(Action<int, Complex> report)
    {
        IReadOnlyList<CellKind> cells = frame.Cells;
        foreach (int row in _rows)
        {
            frame.Transform.ApplyRow(_values, row, modulate: false, _scratch);
            for (int cell = row; cell < _values.Length; cell += _touched.Length)
            {
                if (!payloadOnly || cells[cell] == CellKind.Payload)
                {
                    report(cell, _values[cell].Conj());
                }

                _values[cell] = Complex.Zero;
            }

            _touched[row] = false;
        }

        foreach (Complex response in _neighbours.Values)
        {
            report(Neighbour, response);
        }

        _rows.Clear();
        _neighbours.Clear();
    }
}
