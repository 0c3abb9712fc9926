namespace Zpdi.Design;

/// <summary>
/// The model of a layout: what each cell carries, how cells become samples, when those are on the air, and how a tap may
/// vary. It need not be a sound one.
/// </summary>
public sealed class Frame
{
    /// <summary>Pilots can cancel each other in time. A sample this far below the others of its DFT is such a zero.</summary>
    private const double CancelledEnergy = 1e-24;

    private readonly Complex[] _pilotSignal;
    private readonly Lazy<PilotEchoes> _echoes;

    /// <summary>Lays out the grid.</summary>
    /// <exception cref="ArgumentException">The layout is malformed or past a size limit.</exception>
    public Frame(PilotLayout layout)
    {
        if (WellFormed.FirstFault(layout) is { } fault)
        {
            throw new ArgumentException(fault.ToString(), nameof(layout));
        }

        Layout = layout;
        Waveform = WaveformKind.ModelOf(layout.Waveform);
        Basis = BasisKind.FamilyOf(layout.Basis);
        Grid = new(layout);
        Timeline = Timeline.Of(layout, Waveform);
        Length = Timeline.Length;
        Transform = Waveform.CreateTransform();
        _pilotSignal = ModulatePilots();
        PilotSupport = [.. Enumerable.Range(0, Length).Where(n => _pilotSignal[n] != Complex.Zero)];
        PayloadInRow = new int[Transform.Stride];
        foreach (int cell in PayloadCells)
        {
            PayloadInRow[cell % Transform.Stride]++;
        }

        _echoes = new(() => new(this));
    }

    /// <summary>The layout.</summary>
    public PilotLayout Layout { get; }

    /// <summary>N: the cells, and the samples without the prefix.</summary>
    public int Length { get; }

    /// <summary>The map between cells and samples.</summary>
    public WaveformTransform Transform { get; }

    /// <summary>What each cell carries.</summary>
    public IReadOnlyList<CellKind> Cells => Grid.Kinds;

    /// <summary>The indices of the payload cells, ascending.</summary>
    public IReadOnlyList<int> PayloadCells => Grid.PayloadCells;

    /// <summary>The value of each cell in a frame without payload.</summary>
    public IReadOnlyList<Complex> PilotSymbols => Grid.Pilots(port: 0);

    /// <summary>x_p: the samples of that frame, exactly 0 where the pilots send nothing.</summary>
    public IReadOnlyList<Complex> PilotSignal => _pilotSignal;

    /// <summary>The indices of the samples that the pilots reach through the layout's taps, ascending.</summary>
    public IReadOnlyList<int> ObservedSamples => Echoes.Observed;

    internal int Taps => Layout.Taps;

    internal Grid Grid { get; }

    internal Timeline Timeline { get; }

    internal WaveformModel Waveform { get; }

    internal BasisFamily Basis { get; }

    internal PilotEchoes Echoes => _echoes.Value;

    /// <summary>The mean energy of a sample, with payload symbols of energy 1.</summary>
    internal double MeanPower => (PayloadCells.Count + _pilotSignal.Energy()) / Length;

    /// <summary>The indices of the non-zero samples of <see cref="PilotSignal"/>.</summary>
    internal int[] PilotSupport { get; }

    /// <summary>The payload cells in each row, which is one of the transform's DFTs.</summary>
    internal int[] PayloadInRow { get; }

    /// <summary>The sample sent at a time n &lt; 0 is this factor times the one sent at N + n.</summary>
    public Complex PrefixFactor(int n) => Timeline.PrefixFactor(n);

    /// <summary>Whether any payload goes into a sample.</summary>
    internal bool CarriesPayload(int sample) => PayloadInRow[Transform.RowOf(sample)] > 0;

    /// <summary>Φ at the frame's samples.</summary>
    internal BasisFunctions EvaluateBasis(BasisFunctions? known = null, CancellationToken cancellation = default) =>
        Basis.Evaluate(Length, known, cancellation);

    /// <summary>z_lag[n]: the pilots as they arrive with sample n through a tap.</summary>
    internal Complex PilotEcho(int n, int lag)
    {
        Source source = Timeline.SourceOf(n, lag);
        return source.Factor * _pilotSignal[source.Sample];
    }

    private Complex[] ModulatePilots()
    {
        Complex[] signal = [.. PilotSymbols];
        Complex[] scratch = Transform.NewRowScratch();
        foreach (IGrouping<int, int> row in Grid.CellsOf(CellKind.Pilot).GroupBy(cell => cell % Transform.Stride))
        {
            Transform.ApplyRow(signal, row.Key, modulate: true, scratch);
            double floor = CancelledEnergy * row.Select(cell => PilotSymbols[cell]).Energy() / Transform.DftLength;
            for (int n = row.Key; n < Length; n += Transform.Stride)
            {
                signal[n] = signal[n].Energy() > floor ? signal[n] : Complex.Zero;
            }
        }

        return signal;
    }
}
