using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>The span of a few signals on some places of a frame.</summary>
internal sealed class Subspace
{
    private readonly int[] _places;
    private readonly Complex[][] _conjugates;
    private readonly Complex[] _values;

    /// <summary>Takes each signal's value at each place. With more signals than places, it spans them all.</summary>
    public Subspace(int[] places, int signals, Func<int, int, Complex> valueAt)
    {
        (_places, _values, signals) = (places, new Complex[places.Length], Math.Min(signals, places.Length));
        _conjugates = signals == 0 ? [] : Matrix<Complex>.Build.Dense(places.Length, signals, (i, signal) => valueAt(signal, places[i])).QR(QRMethod.Thin).Q.Conjugate().ToColumnArrays();
    }

    public int Dimensions => _conjugates.Length;

    /// <summary>The dimensions that its places have beyond it.</summary>
    public int Spare => _places.Length - Dimensions;

    /// <summary>The energy on its places that lies outside it, and all the energy there.</summary>
    [MethodImpl(Hot.Path)]
    public (double Residual, double Energy) Split(ReadOnlySpan<Complex> frame)
    {
        (double energy, double inside) = (0, 0);
        for (int i = 0; i < _places.Length; i++)
        {
            energy += (_values[i] = frame[_places[i]]).Energy();
        }

        foreach (Complex[] conjugate in _conjugates)
        {
            inside += conjugate.Dot(_values).Energy();
        }

        return (Math.Max(0, energy - inside), energy);
    }
}
