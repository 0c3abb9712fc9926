namespace Zpdi;

/// <summary>Each tap is a sum of complex exponentials, spaced 1/R of a Doppler bin apart.</summary>
/// <param name="order">Q: the number of exponentials.</param>
/// <param name="oversampling">R.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class GceBasisAttribute(int order, int oversampling) : Attribute
{
    /// <summary>Q: the number of exponentials.</summary>
    public int Order { get; } = order;

    /// <summary>R.</summary>
    public int Oversampling { get; } = oversampling;
}

/// <summary>Each tap is a sum of complex exponentials, one Doppler bin apart.</summary>
/// <param name="order">Q: the number of exponentials.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class CeBasisAttribute(int order) : Attribute
{
    /// <summary>Q: the number of exponentials.</summary>
    public int Order { get; } = order;
}

/// <summary>Each tap is a sum of discrete prolate spheroidal sequences.</summary>
/// <param name="order">Q: the number of sequences.</param>
/// <param name="timeHalfBandwidth">NW: the highest Doppler frequency, in cycles per frame.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class DpssBasisAttribute(int order, double timeHalfBandwidth) : Attribute
{
    /// <summary>Q: the number of sequences.</summary>
    public int Order { get; } = order;

    /// <summary>NW: the highest Doppler frequency, in cycles per frame.</summary>
    public double TimeHalfBandwidth { get; } = timeHalfBandwidth;
}

/// <summary>Each tap is a polynomial in time.</summary>
/// <param name="order">Q: the number of discrete Legendre polynomials, one more than the degree.</param>
[AttributeUsage(PilotPatternAttribute.Targets, Inherited = false)]
public sealed class LegendreBasisAttribute(int order) : Attribute
{
    /// <summary>Q: the number of discrete Legendre polynomials, one more than the degree.</summary>
    public int Order { get; } = order;
}
