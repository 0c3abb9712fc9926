namespace Zpdi.Layouts;

/// <summary>Φ: the functions of time that each tap is a sum of.</summary>
public abstract record Basis
{
    private protected Basis(int order) => Order = order;

    /// <summary>Q: the number of functions.</summary>
    public int Order { get; init; }
}

/// <summary>Generalized complex exponentials: φ_q[n] = exp(j2π(q − ⌊Q/2⌋)n/(NR))/√N.</summary>
/// <param name="Order">Q.</param>
/// <param name="Oversampling">R: how many functions fall in one Doppler bin.</param>
public sealed record GceBasis(int Order, int Oversampling) : Basis(Order);

/// <summary>Complex exponentials on the frame's own Doppler grid: the generalized ones with R = 1.</summary>
/// <param name="Order">Q.</param>
public sealed record CeBasis(int Order) : Basis(Order);

/// <summary>Orthonormal discrete prolate spheroidal sequences.</summary>
/// <param name="Order">Q.</param>
/// <param name="TimeHalfBandwidth">NW: the highest Doppler frequency, in cycles per frame.</param>
public sealed record DpssBasis(int Order, double TimeHalfBandwidth) : Basis(Order);

/// <summary>Orthonormal discrete Legendre polynomials of degree 0 to Q − 1.</summary>
/// <param name="Order">Q.</param>
public sealed record LegendreBasis(int Order) : Basis(Order);
