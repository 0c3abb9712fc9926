namespace Zpdi.Ldpc;

/// <summary>Which bit of which codeword each sent bit is: the selection, interleaving and concatenation of TS 38.212, 5.4.2 and 5.5.</summary>
internal static class RateMatching
{
    public const int RedundancyVersions = 4;

    private static readonly int[] FirstStarts = [0, 17, 33, 56], SecondStarts = [0, 13, 25, 43];

    /// <summary>For each sent bit, its place among the codewords, which lie back to back. The circular buffer is not limited.</summary>
    public static int[] Places(TransportCode code, int version)
    {
        LdpcCode mother = code.MotherCode;
        int start = (mother.BaseGraph == BaseGraph.One ? FirstStarts : SecondStarts)[version] * mother.LiftingSize;
        bool IsFiller(int bit) => bit + mother.PuncturedBits >= code.Segments.BlockBits && bit + mother.PuncturedBits < mother.MessageBits;
        int[] ring = [.. Enumerable.Range(start, mother.CodewordBits).Select(bit => bit % mother.CodewordBits).Where(bit => !IsFiller(bit))];

        // The last blocks take the cells that do not divide evenly.
        (int cells, int longer) = Math.DivRem(code.CodedBits / (code.BitsPerSymbol * code.Layers), code.CodeBlocks);
        return
        [
            .. from block in Enumerable.Range(0, code.CodeBlocks)
               let symbols = code.Layers * (cells + (block >= code.CodeBlocks - longer ? 1 : 0))
               from sent in Enumerable.Range(0, symbols * code.BitsPerSymbol)
               let selected = (sent % code.BitsPerSymbol * symbols) + (sent / code.BitsPerSymbol)
               select (block * mother.CodewordBits) + ring[selected % ring.Length],
        ];
    }
}
