namespace Zpdi.Receiver;

/// <summary>How often expectation propagation solves a frame. Between the two bounds it ends once the symbols are certain.</summary>
internal readonly record struct Passes(int Least, int Most)
{
    /// <summary>For decisions that only serve a fit of the channel.</summary>
    public static Passes Rough => new(1, 3);

    /// <summary>For symbols that go to a decoder. Its priors enter only from the second pass on.</summary>
    public static Passes WithPriors => new(3, 3);

    /// <summary>For hard decisions that must be right.</summary>
    public static Passes Thorough => new(1, 5);

    /// <summary>For symbols that are handed on. A first pass can be sure and yet scatter widely, where the channel all but loses a direction.</summary>
    public static Passes Final => new(2, 5);
}
