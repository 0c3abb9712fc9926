#!/bin/bash
# A project outside the checkout rejects a bad layout and runs a good one: from the package in two compilers, and from a clone.
source .ci/checks/support/consumer.sh
enter_sample QuickStart
log="$SCRATCH/log"

# The sample itself fails unless the channel is right.
good_layout_runs() {
    cp "$checkout/samples/QuickStart/Rail.cs" .
    rm -rf bin obj
    dotnet build -c Release -v:n -tl:off > "$log" || { cat "$log"; exit 1; }
    dotnet bin/Release/net10.0/QuickStart.dll | grep 'at width Bits'
    diff <(find bin -name '*.dll' -printf '%f\n' | sort) <(printf '%s.dll\n' QuickStart Zpdi.Runtime)
}

bad_layout_fails() {
    sed 's/Guard = 3/Guard = 2/' "$checkout/samples/QuickStart/Rail.cs" > Rail.cs
    if dotnet build -c Release --no-restore --no-dependencies -tl:off "$@" > "$log"; then
        echo "A guard that is one cell short was accepted."
        exit 1
    fi
    { grep -q 'Rail.cs.*error ZPDI001' "$log" && grep -q ' 1 Error(s)' "$log" && grep -q ' 0 Warning(s)' "$log"; } || { cat "$log"; exit 1; }
}

echo "The libraries share internals, so their packages pin each other's version"
/usr/bin/python3 - "$PACKAGES"/*.nupkg << 'END'
import re, sys, zipfile
specs = [package.read(name).decode() for package in map(zipfile.ZipFile, sys.argv[1:]) for name in package.namelist() if name.endswith(".nuspec")]
versions = re.findall(r'<dependency id="Zpdi[^"]*" version="([^"]*)"', "".join(specs))
assert versions and all(re.fullmatch(r"\[[^,]+\]", version) for version in versions), versions
END

echo "The package holds its help pages and notices"
for name in docs/diagnostics/ZPDI001.md THIRD-PARTY-NOTICES.md AnalyzerReleases.Shipped.md; do
    /usr/bin/python3 -m zipfile -l "$PACKAGES"/Zpdi.Gen.*.nupkg | grep "^$name "
done

echo "The package, whatever provider the environment asks of MathNet"
MathNetNumericsLAProvider=MKL UseSharedCompilation=false good_layout_runs
bad_layout_fails
bad_layout_fails -p:RunAnalyzers=false

echo "A snapshot, set up as the manual says: the same from one build to the next, and not after a change of the layout"
cp QuickStart.csproj plain.xml
sed -n '/^<!-- Snapshot/,/^```/p' "$checkout/docs/snapshots.md" | sed '$d' > snapshot.props
sed -i -e '/<\/PropertyGroup>/r snapshot.props' QuickStart.csproj
good_layout_runs
cp -r Generated "$SCRATCH/first"
good_layout_runs
diff -r Generated "$SCRATCH/first"
sed -i 's/order: 9/order: 11/' Rail.cs
dotnet build -c Release
grep -rq 'GceBasis(order: 11' Generated
rm -r Generated
mv plain.xml QuickStart.csproj

echo "The package in Roslyn 4.14"
cat > Directory.Build.props << 'END'
<Project>
  <Import Project="../../Directory.Build.props" />
  <PropertyGroup>
    <RoslynCompilerType>Custom</RoslynCompilerType>
    <LangVersion>13</LangVersion>
    <UseSharedCompilation>false</UseSharedCompilation>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Microsoft.Net.Compilers.Toolset" Version="4.14.0" PrivateAssets="all" />
  </ItemGroup>
</Project>
END
good_layout_runs
grep -q 'microsoft.net.compilers.toolset/4.14.0/.*csc' "$log"
bad_layout_fails

echo "A layout that nothing checks is told so: in a compiler that is too old, and without the package"
is_told() {
    rm -rf bin obj
    dotnet build -c Release -tl:off > "$log" || true
    grep "Rail.cs.*warning ZPDI100.*$1" "$log" || { cat "$log"; exit 1; }
}
sed -i -e 's/4.14.0/4.0.1/' -e 's/>13</>10</' Directory.Build.props
is_told "Roslyn 4.8"
rm Directory.Build.props
sed -i 's/"Zpdi.Gen"/"Zpdi.Receiver"/' "$SCRATCH/Zpdi.Gen.targets"
is_told "no reference"

echo "A clone"
git clone -q "$checkout" "$SCRATCH/clone"
echo '<Project><Import Project="clone/Zpdi.Gen.targets" /></Project>' > "$SCRATCH/Zpdi.Gen.targets"
good_layout_runs
bad_layout_fails
bad_layout_fails -p:RunAnalyzers=false
