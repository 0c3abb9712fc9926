namespace Zpdi.Receiver;

internal static class Cyclic
{
    /// <summary>The index modulo the length, never negative.</summary>
    public static int Wrap(int index, int length) => ((index % length) + length) % length;
}
