namespace Zpdi.Design;

/// <summary>Counts that follow from real numbers.</summary>
internal static class Whole
{
    /// <summary>A difference below this is the last bits of a product, and must not decide anything.</summary>
    public const double Rounding = 1e-9;

    private const double Largest = 1e15;

    /// <summary>Rounds up, except where the value is whole on paper.</summary>
    public static long Ceiling(double value) => (long)Math.Ceiling(Math.Min(value, Largest) - Rounding);
}
