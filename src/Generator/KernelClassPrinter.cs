using Zpdi.Design.Export;
using Zpdi.Kernels;

namespace Zpdi.Generator;

/// <summary>
/// Prints the class that does the work. It stands in a namespace of ours with its own using directives, where
/// no name of the user's can capture one of its own. The tool compiles it alone, without any of the user's code.
/// </summary>
internal static class KernelClassPrinter
{
    public const string Namespace = "Zpdi.Generated";

    public static string PrintAlone(string name, Verdict verdict)
    {
        var code = new CodeWriter();
        Print(code, name, verdict.Plan);
        return code.ToString();
    }

    public static void Print(CodeWriter code, string name, KernelPlan plan) => code.Block($"namespace {Namespace}", () =>
    {
        bool unrolled = UnrolledPrinter.Fits(plan);
        code.Lines("using global::System;\nusing global::Zpdi.Kernels;\nusing global::Zpdi.Layouts;");
        if (unrolled)
        {
            code.Lines("""
                #if NET8_0_OR_GREATER
                using global::System.Runtime.CompilerServices;
                using global::System.Runtime.InteropServices;
                using global::System.Runtime.Intrinsics;
                using static global::Zpdi.Kernels.Lanes;
                #endif
                """);
        }

        code.Lines();
        code.Block($"internal sealed class {name} : TableEstimator", () =>
        {
            code.Line($$"""
                private {{name}}() : base(Tables.Layout(), Tables.Facts(), Tables.Blocks(), Tables.Basis()) { }

                internal static TableEstimator Instance => Tables.Instance;

                """);
            EntryPoints(code, "float", unrolled);
            EntryPoints(code, "short", unrolled);
            if (unrolled)
            {
                code.Lines("#if NET8_0_OR_GREATER");
                UnrolledPrinter.Print(code, plan);
                code.Lines("#endif\n");
            }

            code.Lines("// For double precision, Reconstruct, and whatever is not unrolled. They are set up on first use.");
            code.Block($"private static class Tables", () => Tables(code, name, plan));
        });
    });

    private static void EntryPoints(CodeWriter code, string sample, bool unrolled)
    {
        string parameters = $"(ReadOnlySpan<{sample}> received, Span<float> coefficients)";
        void Body(string width, string tables)
        {
            if (unrolled)
            {
                code.Line($"#if NET8_0_OR_GREATER\nif (TryUnrolled(received, coefficients, {width})) return;\n#endif");
            }

            code.Line($"{tables}.Estimate(received, coefficients);");
        }

        if (unrolled)
        {
            // Before tiered compilation reaches them, the argument checks would take half as long as the estimate.
            code.Lines("#if NET8_0_OR_GREATER\n[MethodImpl(MethodImplOptions.AggressiveOptimization)]\n#endif");
        }

        code.Block($"internal static void EstimateWidest{parameters}", () => Body("VectorWidths.Widest", "Instance"), "}\n");
        if (unrolled)
        {
            code.Block($"public override void Estimate{parameters}", () => Body("Width", "base"), "}\n");
        }
    }

    private static void Tables(CodeWriter code, string name, KernelPlan plan)
    {
        static string Maybe(double? value) => value is { } number ? DeclarationText.Number(number) : "null";
        static string Flag(bool value) => value ? "true" : "false";
        static string List(string type, IEnumerable<string> items) => $"new {type}[] {{ {string.Join(", ", items)} }}";
        static string New(object part, (string Name, string Value)[] arguments) => $"new {part.GetType().Name}({string.Join(", ", arguments.Select(argument => argument.Value))})";

        (PilotLayout layout, LayoutFacts facts) = (plan.Layout, plan.Facts);
        IEnumerable<string> pilots = layout.Pilots.Select(pilot => Invariant(
            $"new Pilot({pilot.Index}, {pilot.Doppler}, {Maybe(pilot.Energy)}, {Maybe(pilot.Phase)}, {pilot.Guard}, {Maybe(pilot.DopplerGuard)}, {pilot.Count}, {pilot.Stride}, {(
                pilot.Values is null ? "null" : List("global::System.Numerics.Complex", pilot.Values.Select(value => $"new global::System.Numerics.Complex({Maybe(value.Real)}, {Maybe(value.Imaginary)})")))}, {Maybe(pilot.ZadoffChuRoot)})"));
        string mobility = layout.Mobility is { } m ? $"new Mobility({Maybe(m.SpeedKmh)}, {Maybe(m.CarrierHz)}, {Maybe(m.SampleRateHz)}, {Maybe(m.MaxDelaySeconds)})" : "null";
        string wiener = layout.Wiener is { } w ? $"new Wiener({Maybe(w.SnrDb)}, {List("double", w.TapPowers.Select(DeclarationText.Number))})" : "null";
        code.Line($"""
            internal static readonly TableEstimator Instance = new {name}();

            internal static PilotLayout Layout() => new PilotLayout(
                {layout.Taps}, {New(layout.Waveform, DeclarationText.Arguments(layout.Waveform))}, {New(layout.Basis, DeclarationText.Arguments(layout.Basis))},
                {List("Pilot", pilots)},
                {List("Nulls", layout.Nulls.Select(nulls => Invariant($"new Nulls({nulls.First}, {nulls.Count})")))},
                {(layout.Prefix is { } prefix ? $"global::Zpdi.Prefix.{prefix}" : "null")}, {Flag(layout.AllowLeakage)}, {mobility}, {wiener});

            internal static LayoutFacts Facts() => new LayoutFacts(
                {facts.FrameLength}, {facts.PayloadCells}, {facts.Observations}, {facts.Rank}, {Flag(facts.DisjointSupport)}, {Maybe(facts.Leakage)}, {Flag(facts.Zppl)}, {Maybe(facts.ConditionNumber)}, {Maybe(facts.NoiseGain)});

            """);

        void Numbers(string argument, double[]? values, string end)
        {
            if (values is null)
            {
                code.Line($"{argument}: null{end}");
                return;
            }

            code.Table($"{argument}: new double[]", values.Select(CodeWriter.Number), "}" + end);
        }

        code.Block($"internal static WeightBlock[] Blocks() => new[]", () =>
        {
            foreach (WeightBlock block in plan.Blocks)
            {
                code.Table($"new WeightBlock(firstCoefficient: {block.FirstCoefficient}, rows: {block.Rows}, mirrored: {Flag(block.Mirrored)}, samples: new int[]", block.Samples.Select(n => CodeWriter.Whole(n)), "},");
                Numbers("weights", block.Weights, ",");
                Numbers("twists", block.Twists, "),");
            }
        }, "};\n");
        code.Line($"internal static BasisTable Basis() => new BasisTable(length: {plan.Basis.Length},");
        Numbers("values", plan.Basis.Values, ",");
        Numbers("rotations", plan.Basis.Rotations, ");");
    }
}
