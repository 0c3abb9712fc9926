namespace Zpdi.Design;

internal static class CellNames
{
    public static string Of(int cell, Waveform waveform) => waveform is Otfs
        ? Invariant($"cell (delay {cell % waveform.FirstAxis}, Doppler {cell / waveform.FirstAxis})")
        : Invariant($"cell {cell}");
}
