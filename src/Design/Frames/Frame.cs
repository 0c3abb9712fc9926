namespace Zpdi.Design;

/// <summary>The geometry of a layout: what each cell carries, and how cells become samples. It need not be a sound one.</summary>
public sealed class Frame
{
    /// <summary>Pilots can cancel each other in time. A sample this far below the others of its DFT is such a zero.</summary>
    private const double CancelledEnergy = 1e-24;

    private readonly CellKind[] _cells;
    private readonly Complex[] _pilotSymbols;
    private readonly Complex[] _pilotSignal;
    private readonly Lazy<int[]> _payloadCells;
    private readonly Lazy<int[]> _observedSamples;

    /// <summary>Lays out the grid.</summary>
    /// <exception cref="ArgumentException">The layout is malformed or past a size limit.</exception>
    public Frame(PilotLayout layout)
    {
        if (WellFormed.FirstFault(layout) is { } fault)
        {
            throw new ArgumentException($"{fault.Id}: {fault.Message}", nameof(layout));
        }

        Layout = layout;
        Length = layout.Waveform.FirstAxis * layout.Waveform.DopplerAxis;
        Transform = new(layout.Waveform);
        (_cells, _pilotSymbols) = (new CellKind[Length], new Complex[Length]);
        FillCells();
        _pilotSignal = ModulatePilots();
        PilotSupport = Indices(n => _pilotSignal[n] != Complex.Zero);
        PayloadRows = new bool[Transform.Stride];
        for (int cell = 0; cell < Length; cell++)
        {
            PayloadRows[cell % Transform.Stride] |= _cells[cell] == CellKind.Payload;
        }

        _payloadCells = new(() => Indices(cell => _cells[cell] == CellKind.Payload));
        _observedSamples = new(FindObservedSamples);
    }

    /// <summary>The layout.</summary>
    public PilotLayout Layout { get; }

    /// <summary>N: the cells, and the samples without the prefix.</summary>
    public int Length { get; }

    /// <summary>The map between cells and samples.</summary>
    public WaveformTransform Transform { get; }

    /// <summary>What each cell carries.</summary>
    public IReadOnlyList<CellKind> Cells => _cells;

    /// <summary>The indices of the payload cells, ascending.</summary>
    public IReadOnlyList<int> PayloadCells => _payloadCells.Value;

    /// <summary>The value of each cell in a frame without payload.</summary>
    public IReadOnlyList<Complex> PilotSymbols => _pilotSymbols;

    /// <summary>x_p: the samples of that frame, exactly 0 where the pilots send nothing.</summary>
    public IReadOnlyList<Complex> PilotSignal => _pilotSignal;

    /// <summary>The indices of the samples that the pilots reach through the layout's taps, ascending.</summary>
    public IReadOnlyList<int> ObservedSamples => _observedSamples.Value;

    /// <summary>The mean energy of a sample, with payload symbols of energy 1.</summary>
    internal double MeanPower => (PayloadCells.Count + _pilotSignal.Energy()) / Length;

    /// <summary>The indices of the non-zero samples of <see cref="PilotSignal"/>.</summary>
    internal int[] PilotSupport { get; }

    /// <summary>For each of the transform's DFTs, whether it carries payload.</summary>
    internal bool[] PayloadRows { get; }

    /// <summary>The sample sent at a time n &lt; 0 is this factor times the one sent at N + n.</summary>
    public Complex PrefixFactor(int n) => Layout.EffectivePrefix switch
    {
        Prefix.ZeroPadding => Complex.Zero,
        Prefix.ChirpPeriodic when Layout.Waveform is Afdm afdm => Phasor.Chirp(afdm.C1, -(long)Length * (Length + (2L * n))),
        _ => Complex.One,
    };

    /// <summary>
    /// Row n of the shift operator S_lag: the sample of the frame that arrives at time n, and its factor.
    /// A precursor (a negative lag) that reaches past the end meets another frame, and counts as nothing.
    /// </summary>
    internal (int Sample, Complex Factor) Source(int n, int lag) => (n - lag) switch
    {
        var sent when sent >= Length || sent < -Length => (0, Complex.Zero),
        < 0 and var sent => (sent + Length, PrefixFactor(sent)),
        var sent => (sent, Complex.One),
    };

    /// <summary>z_lag[n]: the pilots as they arrive at time n through a tap.</summary>
    internal Complex PilotEcho(int n, int lag)
    {
        (int sample, Complex factor) = Source(n, lag);
        return factor * _pilotSignal[sample];
    }

    /// <summary>The support of z_lag, ascending.</summary>
    internal int[] EchoSamples(int lag)
    {
        IEnumerable<int> delayed = PilotSupport.Select(n => n + lag);
        return [.. delayed.Where(n => n >= Length).Select(n => n - Length).Concat(delayed.Where(n => n < Length)).Where(n => PilotEcho(n, lag) != Complex.Zero)];
    }

    /// <summary>For each of the transform's DFTs, whether payload in it would arrive, through some tap, at an observed sample.</summary>
    internal bool[] RowsInReach()
    {
        bool[] rows = new bool[Transform.Stride];
        foreach (int n in ObservedSamples)
        {
            // Further lags only return to the same rows.
            for (int lag = 0; lag < Math.Min(Layout.Taps, rows.Length); lag++)
            {
                (int sample, Complex factor) = Source(n, lag);
                rows[sample % rows.Length] |= factor != Complex.Zero;
            }
        }

        return rows;
    }

    private void FillCells()
    {
        Waveform waveform = Layout.Waveform;
        foreach (int cell in Layout.Nulls.SelectMany(nulls => nulls.Region(waveform)))
        {
            _cells[cell] = CellKind.Null;
        }

        foreach (int cell in Layout.Pilots.SelectMany(pilot => pilot.Region(waveform)))
        {
            _cells[cell] = CellKind.Guard;
        }

        foreach (Pilot pilot in Layout.Pilots)
        {
            for (int i = 0; i < pilot.Count; i++)
            {
                int cell = pilot.Cell(i, waveform);
                (_cells[cell], _pilotSymbols[cell]) = (CellKind.Pilot, pilot.Value(i, waveform));
            }
        }
    }

    private Complex[] ModulatePilots()
    {
        Complex[] signal = [.. _pilotSymbols];
        Complex[] scratch = Transform.NewRowScratch();
        foreach (IGrouping<int, int> row in Indices(cell => _cells[cell] == CellKind.Pilot).GroupBy(cell => cell % Transform.Stride))
        {
            Transform.ApplyRow(signal, row.Key, modulate: true, scratch);
            double floor = CancelledEnergy * row.Select(cell => _pilotSymbols[cell]).Energy() / Transform.DftLength;
            for (int n = row.Key; n < Length; n += Transform.Stride)
            {
                signal[n] = signal[n].Energy() > floor ? signal[n] : Complex.Zero;
            }
        }

        return signal;
    }

    private int[] FindObservedSamples()
    {
        bool[] observed = new bool[Length];
        foreach (int n in Enumerable.Range(0, Layout.Taps).SelectMany(EchoSamples))
        {
            observed[n] = true;
        }

        return Indices(n => observed[n]);
    }

    private int[] Indices(Func<int, bool> wanted) => [.. Enumerable.Range(0, Length).Where(wanted)];
}
