using System.CommandLine;

namespace Zpdi.Cli;

/// <summary>
/// Every class that implements this is a subcommand. Its action writes to the parse result's
/// <c>InvocationConfiguration.Output</c>, and throws <see cref="InvalidDataException"/> for bad input.
/// </summary>
internal interface IToolCommand
{
    Command Create();
}
