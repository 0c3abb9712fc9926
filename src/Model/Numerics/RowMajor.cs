namespace Zpdi.Design;

internal static class RowMajor
{
    /// <summary>The entries of a matrix, row after row.</summary>
    public static IEnumerable<T> Of<T>(int rows, int columns, Func<int, int, T> value) =>
        Enumerable.Range(0, rows * columns).Select(index => value(index / columns, index % columns));
}
