#!/bin/bash
# A program written against the first release builds and runs on today's packages, and so does its binary from that release.
set -euo pipefail
release=20c939c
cache=${NUGET_PACKAGES:-$HOME/.nuget/packages}

# Usage: build FOLDER PACKAGES. A cached package of the same version would hide the one that is meant.
build() {
    rm -rf "$cache"/zpdi.*
    cp -r tests/Released "$SCRATCH/$1"
    dotnet build "$SCRATCH/$1" -c Release -p:RestoreAdditionalProjectSources="$2" -o "$SCRATCH/$1/out"
    rm -rf "$cache"/zpdi.*
}

build today "$PACKAGES"
(cd "$SCRATCH/today" && dotnet out/Released.dll)

if ! git cat-file -e "$release^{commit}" 2> /dev/null; then
    echo "This clone lacks $release, so its binary was not tried."
    exit
fi

mkdir "$SCRATCH/release"
git archive $release | tar -x -C "$SCRATCH/release"
for project in Runtime Package Design Receiver Recordings Simulator; do
    dotnet pack "$SCRATCH/release/src/$project" -c Release -o "$SCRATCH/packages"
done
build then "$SCRATCH/packages"
cd "$SCRATCH/then"
dotnet out/Released.dll

# The binary of then, on the libraries of today. It also resumes the checkpoint that it has just written.
cp out/Released.dll ../today/out
dotnet ../today/out/Released.dll
