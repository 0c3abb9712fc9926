using System.Runtime.CompilerServices;
using Zpdi.Design;
using Zpdi.Design.Export;

// These were released in this assembly, so compiled programs look for them here.
[assembly: TypeForwardedTo(typeof(BasisFunctions))]
[assembly: TypeForwardedTo(typeof(CellKind))]
[assembly: TypeForwardedTo(typeof(ChannelPath))]
[assembly: TypeForwardedTo(typeof(ChannelStatistics))]
[assembly: TypeForwardedTo(typeof(Finding))]
[assembly: TypeForwardedTo(typeof(Frame))]
[assembly: TypeForwardedTo(typeof(Jakes))]
[assembly: TypeForwardedTo(typeof(Severity))]
[assembly: TypeForwardedTo(typeof(WaveformTransform))]
[assembly: TypeForwardedTo(typeof(DeclarationText))]
