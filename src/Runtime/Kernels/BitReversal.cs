namespace Zpdi.Kernels;

internal static class BitReversal
{
    /// <summary>Each index with its bits reversed, for the least power of two that holds a length.</summary>
    public static int[] Covering(int length)
    {
        int[] reversed = [0];
        while (reversed.Length < length)
        {
            reversed = [.. reversed.Select(index => 2 * index), .. reversed.Select(index => (2 * index) + 1)];
        }

        return reversed;
    }
}
