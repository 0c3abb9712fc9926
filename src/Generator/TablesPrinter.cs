using Zpdi.Design.Export;
using Zpdi.Kernels;

namespace Zpdi.Generator;

/// <summary>Prints a plan as data: the layout, its facts, the weights and the basis.</summary>
internal static class TablesPrinter
{
    private const string ComplexType = "global::System.Numerics.Complex";

    /// <summary>The parts of a layout that its released constructor takes.</summary>
    private static readonly Part[] Constructed = [Part.Pattern, Part.Waveform, Part.Basis, Part.Pilot, Part.Nulls, Part.Mobility, Part.Wiener];

    public static void Print(CodeWriter code, KernelPlan plan)
    {
        Layout(code, plan.Layout);
        if (plan.Layout.Cells is { } cells)
        {
            code.Table($"private static double[] CellTable() => new double[]", cells.ToTable().Select(Literal.Number), "};\n");
        }

        Facts(code, plan.Facts);
        code.Block($"internal static WeightBlock[] Blocks() => new[]", () => Array.ForEach(plan.Blocks, block => Block(code, block)), "};\n");
        Basis(code, plan.Basis);
        if (plan.Transform is { } transform)
        {
            Transform(code, transform);
        }
    }

    private static void Transform(CodeWriter code, SymbolTransform transform)
    {
        code.Line($"\ninternal static SymbolTransform Transform() => new SymbolTransform(rows: {transform.Rows}, columns: {transform.Columns},");
        code.Table($"starts: new int[]", transform.Starts.Select(n => CodeWriter.Whole(n)), "},");
        code.Table($"keptRows: new int[]", transform.KeptRows.Select(row => CodeWriter.Whole(row)), "},");
        Numbers(code, "chirp", transform.Chirp, ");");
    }

    private static void Basis(CodeWriter code, BasisTable basis)
    {
        code.Line($"internal static BasisTable Basis() => {(basis.Mixes is null ? "new BasisTable" : "BasisTable.Piecewise")}(length: {basis.Length},");
        Numbers(code, "values", basis.Values, ",");
        Numbers(code, basis.Mixes is null ? "rotations" : "mixes", basis.Mixes ?? basis.Rotations, ");");
    }

    private static void Layout(CodeWriter code, PilotLayout layout)
    {
        DeclaredAttribute[] attributes = [.. LayoutSchema.Declare(layout)];
        IEnumerable<string> All(Part part) => attributes.Where(attribute => attribute.Schema.Part == part).Select(New);
        string One(Part part) => All(part).SingleOrDefault() ?? "null";

        IEnumerable<string> addedParts = attributes
            .Where(attribute => !Constructed.Contains(attribute.Schema.Part))
            .Select(attribute => $"\n    .With{attribute.Schema.Name}({New(attribute)})");
        code.Line($"""
            internal static PilotLayout Layout() => new PilotLayout(
                {layout.Taps}, {One(Part.Waveform)}, {One(Part.Basis)},
                {Literal.Array("Pilot", All(Part.Pilot))},
                {Literal.Array("Nulls", All(Part.Nulls))},
                {Value(layout.Prefix)}, {Value(layout.AllowLeakage)}, {One(Part.Mobility)}, {One(Part.Wiener)}){Added(attributes[0])}{string.Concat(addedParts)};

            """);
    }

    private static void Facts(CodeWriter code, LayoutFacts facts)
    {
        object?[] values =
        [
            facts.FrameLength, facts.PayloadCells, facts.Observations, facts.Rank,
            facts.DisjointSupport, facts.Leakage, facts.Zppl, facts.ConditionNumber, facts.NoiseGain,
        ];
        code.Line($"internal static LayoutFacts Facts() => new LayoutFacts(\n    {string.Join(", ", values.Select(Value))});\n");
    }

    private static void Block(CodeWriter code, WeightBlock block)
    {
        code.Table(
            $"new WeightBlock(firstCoefficient: {block.FirstCoefficient}, rows: {block.Rows}, mirrored: {Value(block.Mirrored)}, samples: new int[]",
            block.Samples.Select(n => CodeWriter.Whole(n)), "},");
        Numbers(code, "weights", block.Weights, ",");
        Numbers(code, "twists", block.Twists, "),");
    }

    private static void Numbers(CodeWriter code, string argument, double[]? values, string end)
    {
        if (values is null)
        {
            code.Line($"{argument}: null{end}");
        }
        else
        {
            code.Table($"{argument}: new double[]", values.Select(Literal.Exact), "}" + end);
        }
    }

    /// <summary>The expression that makes an attribute's record.</summary>
    private static string New(DeclaredAttribute attribute)
    {
        if (attribute.Record is Cells cells)
        {
            return $"Cells.FromTable({Value(cells.File)}, CellTable())";
        }

        IEnumerable<string> arguments = attribute.Schema.Arguments
            .Where(argument => argument.Passing != Passing.Added)
            .Select(argument => Value(argument.Get(attribute.Record)));
        return $"new {attribute.Schema.Name}({string.Join(", ", arguments)}){Added(attribute)}";
    }

    private static string Added(DeclaredAttribute attribute) => string.Concat(DeclarationText.Written(attribute)
        .Where(written => written.Argument.Passing == Passing.Added)
        .Select(written => $".With{written.Argument.Name}({Value(written.Value)})"));

    private static string Value(object? value) => value switch
    {
        Enum => $"global::Zpdi.{Literal.Of(value)}",
        IEnumerable<System.Numerics.Complex> values => Complexes(values.SelectMany(item => new[] { item.Real, item.Imaginary })),
        _ => Literal.Of(value),
    };

    /// <summary>A table of constants is data, whereas a constructor for each value would take a place on the stack.</summary>
    private static string Complexes(IEnumerable<double> parts) =>
        $"global::System.Runtime.InteropServices.MemoryMarshal.Cast<double, {ComplexType}>(new ReadOnlySpan<double>({Literal.Of(parts.ToArray())})).ToArray()";
}
