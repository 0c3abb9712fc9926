using System.Numerics;

namespace Zpdi.Receiver;

internal static class Power
{
    public static double Of(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    public static double Sum(ReadOnlySpan<Complex> values)
    {
        double sum = 0;
        foreach (Complex value in values)
        {
            sum += Of(value);
        }

        return sum;
    }

    public static double OfDifference(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += Of(a[i] - b[i]);
        }

        return sum;
    }
}
