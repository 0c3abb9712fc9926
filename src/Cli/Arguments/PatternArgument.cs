using System.CommandLine;
using Zpdi.Cli.Layouts;

namespace Zpdi.Cli.Arguments;

/// <summary>The layout file and <c>--pattern</c>.</summary>
internal sealed class PatternArgument
{
    private readonly Argument<string> file = new("FILE") { Description = "The C# file that declares the layout. Its code is never run." };
    private readonly Option<string> name = new("--pattern") { Description = "Which of several patterns to use.", HelpName = "NAME" };

    public PatternArgument(Command command)
    {
        command.Arguments.Add(file);
        command.Options.Add(name);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>The named pattern, or all of them.</summary>
    public IReadOnlyList<Pattern> LoadAll(ParseResult parsed)
    {
        var layouts = LayoutFile.Read(Path(parsed));
        return parsed.GetValue(name) is null && layouts.Patterns.Count > 1 ? layouts.Patterns : [layouts.Pick(parsed.GetValue(name))];
    }

    /// <summary>The one pattern to use. Its warnings are printed; its errors end the command.</summary>
    public Pattern Load(ParseResult parsed)
    {
        var pattern = LayoutFile.Read(Path(parsed)).Pick(parsed.GetValue(name));
        WriteDiagnostics(parsed, pattern, parsed.InvocationConfiguration.Error);
        return pattern.HasErrors ? throw new UnsoundLayoutException() : pattern;
    }

    public void WriteDiagnostics(ParseResult parsed, Pattern pattern, TextWriter writer)
    {
        foreach (var found in pattern.Diagnostics)
        {
            writer.WriteLine($"{Path(parsed)}({found.Line},{found.Column}): {found.Severity.ToString().ToLowerInvariant()} {found.Id}: {found.Message}");
        }
    }
}

/// <summary>Ends a command whose layout has errors, once they are printed.</summary>
internal sealed class UnsoundLayoutException : Exception;
