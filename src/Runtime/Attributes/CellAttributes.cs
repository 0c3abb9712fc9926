namespace Zpdi;

/// <summary>A pilot, or a run of them, with its guard. Its value is √Energy·exp(j·Phase). A pilot wins over a null.</summary>
/// <param name="index">The position along the first axis.</param>
/// <param name="doppler">The Doppler bin (OTFS only).</param>
[AttributeUsage(PilotPatternAttribute.Targets, AllowMultiple = true, Inherited = false)]
public sealed class PilotAttribute(int index, int doppler = 0) : Attribute
{
    /// <summary>The position along the first axis.</summary>
    public int Index { get; } = index;

    /// <summary>The Doppler bin (OTFS only).</summary>
    public int Doppler { get; } = doppler;

    /// <summary>The energy of each pilot. Left out, it is the number of cells in its guard region, itself included.</summary>
    public double Energy { get; set; }

    /// <summary>The phase in radians.</summary>
    public double Phase { get; set; }

    /// <summary>The empty cells on each side along the first axis, cyclically.</summary>
    public int Guard { get; set; }

    /// <summary>The same along Doppler (OTFS only). Left out, the guard spans all bins.</summary>
    public int DopplerGuard { get; set; }

    /// <summary>The pilots in the run. Left out, it is one, or as many as there are <see cref="Values"/>.</summary>
    public int Count { get; set; } = 1;

    /// <summary>The distance between the pilots of the run, along the first axis.</summary>
    public int Stride { get; set; } = 1;

    /// <summary>A complex factor for each pilot of the run, as interleaved I/Q.</summary>
    public double[]? Values { get; set; }

    /// <summary>Multiplies pilot i of a run of n by exp(−jπ·root·i(i + n mod 2)/n). The root shares no factor with n.</summary>
    public int ZadoffChuRoot { get; set; }

    /// <summary>The symbol that holds the run and its guard (not on OTFS).</summary>
    public int Symbol { get; set; }

    /// <summary>The symbols that the run is repeated in, from <see cref="Symbol"/> on.</summary>
    public int SymbolCount { get; set; } = 1;

    /// <summary>The distance between those symbols.</summary>
    public int SymbolStride { get; set; } = 1;

    /// <summary>The port that sends it. Its cells and its guard carry payload on no port.</summary>
    public int Port { get; set; }
}

/// <summary>Empty cells along the first axis, in every Doppler bin or symbol.</summary>
/// <param name="first">The first of them.</param>
/// <param name="count">How many.</param>
[AttributeUsage(PilotPatternAttribute.Targets, AllowMultiple = true, Inherited = false)]
public sealed class NullsAttribute(int first, int count) : Attribute
{
    /// <summary>The first of them.</summary>
    public int First { get; } = first;

    /// <summary>How many.</summary>
    public int Count { get; } = count;
}

/// <summary>Pilots and empty cells from a CSV with the columns index, symbol, port, kind, real and imag.</summary>
/// <param name="file">One of the project's <c>AdditionalFiles</c>, by its path from the declaring file or by its name.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class CellsAttribute(string file) : Attribute
{
    /// <summary>The cell file.</summary>
    public string File { get; } = file;
}
