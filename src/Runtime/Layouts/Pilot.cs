using System.Numerics;

namespace Zpdi.Layouts;

/// <summary>A pilot, or a run of them, with its guard. Its value is √Energy·exp(j·Phase).</summary>
/// <param name="Index">The position along the first axis.</param>
/// <param name="Doppler">The Doppler bin (OTFS only).</param>
/// <param name="Energy">The energy of each pilot; unless given, the number of cells in its guard region, itself included.</param>
/// <param name="Phase">The phase in radians.</param>
/// <param name="Guard">The empty cells on each side along the first axis, cyclically.</param>
/// <param name="DopplerGuard">The same along Doppler; all bins unless given.</param>
/// <param name="Count">The pilots in the run.</param>
/// <param name="Stride">The distance between them along the first axis.</param>
/// <param name="Values">One factor for each pilot of the run.</param>
/// <param name="ZadoffChuRoot">The root of a Zadoff-Chu sequence that gives those factors instead.</param>
public sealed record Pilot(
    int Index,
    int Doppler = 0,
    double? Energy = null,
    double Phase = 0,
    int Guard = 0,
    int? DopplerGuard = null,
    int Count = 1,
    int Stride = 1,
    IReadOnlyList<Complex>? Values = null,
    int? ZadoffChuRoot = null)
{
    private readonly ValueList<Complex>? _values = Values is null ? null : new(Values);

    /// <summary>One factor for each pilot of the run.</summary>
    public IReadOnlyList<Complex>? Values { get => _values; init => _values = value is null ? null : new(value); }
}

/// <summary>Empty cells along the first axis, in every Doppler bin.</summary>
/// <param name="First">The first of them.</param>
/// <param name="Count">How many.</param>
public sealed record Nulls(int First, int Count);
