using System.CommandLine;

namespace Zpdi.Cli;

/// <summary>
/// Every class that implements this is a subcommand. Its action writes to the parse result's
/// <c>InvocationConfiguration.Output</c>, and throws <see cref="InvalidDataException"/> for bad input.
/// </summary>
internal interface IToolCommand
{
    /// <summary>The arguments of a typical call, for its help.</summary>
    string Example { get; }

    Command Create();
}
