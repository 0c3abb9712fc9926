// Records need this type, which netstandard2.0 lacks. Newer targets forward it, so that a library
// compiled against our netstandard2.0 build still binds to the others.
#if NET
[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(System.Runtime.CompilerServices.IsExternalInit))]
#else
namespace System.Runtime.CompilerServices;

internal static class IsExternalInit;
#endif
