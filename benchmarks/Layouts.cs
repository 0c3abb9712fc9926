namespace Zpdi.Benchmarks;

[PilotPattern(taps: 4), Otfs(128, 16), Pilot(63, 7, Guard = 3), GceBasis(9, 2)]
internal static partial class Paper;

[PilotPattern(taps: 4), Otfs(128, 16), Pilot(63, 7, Guard = 3), CeBasis(15)]
internal static partial class PaperCe;

[PilotPattern(taps: 4), Otfs(32, 8), Pilot(15, 3, Guard = 3), GceBasis(5, 2)]
internal static partial class Small;

[PilotPattern(taps: 16), Otfs(512, 64), Pilot(255, 31, Guard = 15), CeBasis(17)]
internal static partial class Large;

#pragma warning disable ZPDI005
[PilotPattern(taps: 16), Ofdm(1024), Pilot(8, Guard = 2, Count = 32, Stride = 32, ZadoffChuRoot = 1), CeBasis(3)]
internal static partial class Comb;
