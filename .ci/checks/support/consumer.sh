# Sourced by the checks that build a sample outside the checkout.
set -euo pipefail
checkout=$PWD
export PYTHONDONTWRITEBYTECODE=1

# A cached package of the same version would hide the one under test.
rm -rf "${NUGET_PACKAGES:-$HOME/.nuget/packages}"/zpdi.*

# Enters a copy of a sample, whose import of Zpdi.Gen.targets then brings the package and nothing else.
enter_sample() {
    local package=("$PACKAGES"/Zpdi.Gen.*.nupkg) version
    version=$(basename "${package[0]}" .nupkg)
    mkdir -p "$SCRATCH/samples/$1"
    cd "$SCRATCH/samples/$1"
    cp "$checkout/samples/$1"/*.{cs,csproj} .
    cat > "$SCRATCH/Directory.Build.props" << END
<Project>
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <NuGetAudit>false</NuGetAudit>
    <RestoreAdditionalProjectSources>$PACKAGES</RestoreAdditionalProjectSources>
  </PropertyGroup>
</Project>
END
    cat > "$SCRATCH/Zpdi.Gen.targets" << END
<Project>
  <ItemGroup>
    <PackageReference Include="Zpdi.Gen" Version="${version#Zpdi.Gen.}" />
  </ItemGroup>
</Project>
END
}

# Usage: check_embedded WIDTH COMMAND...
check_embedded() {
    /usr/bin/python3 "$checkout/.ci/checks/support/embedded.py" "$@"
}

# Gives the Embedded sample a layout whose tables are packed, and whose estimator correlates.
use_large_layout() {
    cat > Rail.cs << END
#pragma warning disable ZPDI005
namespace Embedded
{
    [Zpdi.PilotPattern(96), Zpdi.Ofdm(16384), Zpdi.Pilot(0, Count = 8192, Stride = 2, ZadoffChuRoot = 1), Zpdi.CeBasis(1)]
    internal static partial class Rail { }
}
END
}

# Usage: check_large COMMAND...
check_large() {
    /usr/bin/python3 "$checkout/.ci/checks/support/large.py" "$@"
}
