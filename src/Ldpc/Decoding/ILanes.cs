namespace Zpdi.Ldpc;

/// <summary>A register of 8-bit values, one for each of as many checks. Values are signed, and magnitudes unsigned.</summary>
internal interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract TSelf Of(byte magnitude);

    /// <summary>It saturates, and so does the difference.</summary>
    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator ^(TSelf left, TSelf right);

    TSelf Magnitude();

    TSelf Smaller(TSelf magnitude);

    TSelf Larger(TSelf magnitude);

    /// <summary>The difference of two magnitudes, or 0 if the other is larger.</summary>
    TSelf Less(TSelf magnitude);

    /// <summary>Negated wherever the other value is negative.</summary>
    TSelf SignedBy(TSelf other);

    /// <summary>The replacement wherever the two magnitudes are equal.</summary>
    TSelf ReplacedWhereEqual(TSelf left, TSelf right, TSelf replacement);
}
