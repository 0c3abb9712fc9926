using System.Runtime.CompilerServices;

// Kernels write their stack buffers before they read them.
#if NET
[module: SkipLocalsInit]
#endif

namespace Zpdi.Kernels;

internal static class Hot
{
    /// <summary>Optimized from the first call, and compiled on its own so that it has the registers and the inlining budget to itself.</summary>
    public const MethodImplOptions Path = MethodImplOptions.NoInlining | AggressiveOptimization;

    /// <summary>netstandard2.0 lacks the name, but .NET heeds the flag in such a library too.</summary>
    private const MethodImplOptions AggressiveOptimization = (MethodImplOptions)512;
}
