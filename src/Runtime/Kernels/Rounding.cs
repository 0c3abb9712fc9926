namespace Zpdi.Kernels;

internal static class Rounding
{
    public static int Up(int value, int multiple) => (value + multiple - 1) / multiple * multiple;
}
