namespace Zpdi.Design;

/// <summary>What each cell carries. Cell (k, m) has the index k + mK. Ports share the kinds of the cells, and have pilots of their own.</summary>
internal sealed class Grid
{
    private readonly CellKind[] _kinds;
    private readonly Complex[][] _pilotsByPort;

    public Grid(PilotLayout layout)
    {
        Waveform waveform = layout.Waveform;
        _kinds = new CellKind[waveform.FirstAxis * waveform.DopplerAxis];
        Mark(layout.Nulls.SelectMany(nulls => nulls.Region(waveform)), CellKind.Null);
        Mark(layout.Pilots.SelectMany(pilot => pilot.Region(waveform)), CellKind.Guard);

        var pilots = new Complex[_kinds.Length];
        foreach (Pilot pilot in layout.Pilots)
        {
            for (int i = 0; i < pilot.Count; i++)
            {
                int cell = pilot.Cell(i, waveform);
                _kinds[cell] = CellKind.Pilot;
                pilots[cell] = pilot.Value(i, waveform);
            }
        }

        _pilotsByPort = [pilots];
        PayloadCells = CellsOf(CellKind.Payload);
    }

    public IReadOnlyList<CellKind> Kinds => _kinds;

    /// <summary>Ascending.</summary>
    public IReadOnlyList<int> PayloadCells { get; }

    /// <summary>The value of each cell on a port, in a frame without payload.</summary>
    public IReadOnlyList<Complex> Pilots(int port) => _pilotsByPort[port];

    /// <summary>Ascending.</summary>
    public int[] CellsOf(CellKind kind) => [.. Enumerable.Range(0, _kinds.Length).Where(cell => _kinds[cell] == kind)];

    private void Mark(IEnumerable<int> cells, CellKind kind)
    {
        foreach (int cell in cells)
        {
            _kinds[cell] = kind;
        }
    }
}
