#!/bin/bash
# The packed tool installs outside the checkout, reads a version-1 result, and draws plots with text without fonts.
set -euo pipefail
cp -r tests/Cli.Tests/Version1 "$SCRATCH/stored"
cd "$SCRATCH"
export NUGET_PACKAGES="$SCRATCH/packages" FONTCONFIG_FILE="$SCRATCH/fonts.conf"
echo '<fontconfig/>' > "$FONTCONFIG_FILE"
dotnet tool install Zpdi.Cli --tool-path bin --source "$PACKAGES" --prerelease

bin/zpdi merge stored --out merged
grep -q '^second,10,32,128000,3200,0.025,.*,0.03125$' merged/results.csv
grep -q '>Bit error rate</text>' merged/ber.svg
grep -q '>Channel MSE</text>' merged/mse.svg
