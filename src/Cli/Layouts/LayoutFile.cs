using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Zpdi.Analyzers;

namespace Zpdi.Cli.Layouts;

/// <summary>The layouts in a C# file. The file is parsed and its constants are evaluated; none of it is ever emitted or run.</summary>
internal sealed class LayoutFile
{
    private const int MaxBytes = 4 << 20;

    private readonly string _path;

    private LayoutFile(string path, IReadOnlyList<Pattern> patterns) => (_path, Patterns) = (path, patterns);

    public IReadOnlyList<Pattern> Patterns { get; }

    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">It is not C#, or declares no layout that can be evaluated.</exception>
    public static LayoutFile Read(string path)
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(ReadText(path), Compiler.ParseOptions, path);
        ThrowOnError(path, tree.GetDiagnostics());

        // A project may supply these as global usings, which one file does not show.
        SyntaxTree usings = CSharpSyntaxTree.ParseText("global using System; global using Zpdi;", Compiler.ParseOptions);
        SemanticModel model = Compiler.Compilation(tree, usings).GetSemanticModel(tree);
        Declaration[] declarations = [.. tree.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>()
            .Select(type => model.GetDeclaredSymbol(type)).OfType<INamedTypeSymbol>().Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .Select(Declaration.Read).OfType<Declaration>()];
        foreach (Declaration unbound in declarations.Where(declaration => !declaration.IsBound))
        {
            ThrowOnError(path, unbound.Type.GetAttributes().SelectMany(attribute => model.GetDiagnostics(attribute.ApplicationSyntaxReference?.Span)));
            throw new InvalidDataException($"{path}: the attributes of {unbound.Type.Name} use a constant that this file does not define. Put the constants in this file.");
        }

        return declarations.Length > 0
            ? new(path, [.. declarations.Select(declaration => new Pattern(declaration))])
            : throw new InvalidDataException($"{path} declares no pattern: no type in it has [PilotPattern].");
    }

    /// <summary>The pattern of that plain or full name, or the only one.</summary>
    /// <exception cref="InvalidDataException">No single pattern matches.</exception>
    public Pattern Pick(string? name)
    {
        Pattern[] exact = [.. Patterns.Where(pattern => pattern.FullName == name)];
        Pattern[] matches = exact.Length > 0 ? exact : [.. Patterns.Where(pattern => name is null || pattern.Name == name)];
        string Names(IEnumerable<Pattern> patterns) => string.Join(", ", patterns.Select(pattern => pattern.FullName));
        return matches.Length switch
        {
            1 => matches[0],
            0 => throw new InvalidDataException($"{_path} has no pattern called '{name}'; it has {Names(Patterns)}."),
            _ => throw new InvalidDataException($"{_path} has several patterns ({Names(matches)}); pick one with --pattern."),
        };
    }

    private static SourceText ReadText(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException(Directory.Exists(path) ? $"{path} is a folder, not a C# file." : $"{path} does not exist.");
        }

        using FileStream stream = File.OpenRead(path);
        byte[] bytes = new byte[MaxBytes + 1];
        int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length <= MaxBytes ? SourceText.From(bytes, length) : throw new InvalidDataException($"{path} is larger than the limit of {MaxBytes >> 20} MB for a layout file.");
    }

    private static void ThrowOnError(string path, IEnumerable<Diagnostic> diagnostics)
    {
        if (diagnostics.FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error) is { } error)
        {
            var at = PatternDiagnostic.Of(error);
            throw new InvalidDataException(string.Create(CultureInfo.InvariantCulture, $"{path}({at.Line},{at.Column}): error {at.Id}: {at.Message.ReplaceLineEndings(" ")}"));
        }
    }
}
