#!/bin/bash
# Every usable reference case runs through the exported C and the exported NumPy arrays.
set -euo pipefail
NUGET_PACKAGES="$SCRATCH/packages" dotnet tool install Zpdi.Cli --tool-path "$SCRATCH/bin" --source "$PACKAGES" --prerelease
/usr/bin/python3 -B .ci/checks/support/exported.py "$SCRATCH/bin/zpdi" "$SCRATCH"
