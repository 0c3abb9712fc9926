"""Usage: air.py ZPDI SHARED FOLDER. Holds `zpdi estimate` against captures of real radios, and against frames of research codes."""
import csv
import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import cases

zpdi, shared, folder = sys.argv[1], Path(sys.argv[2]).resolve(), Path(sys.argv[3])


def run(*arguments) -> None:
    done = subprocess.run([zpdi, *map(str, arguments)], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, f"{arguments}: {done.stderr}"


def declare(path: Path) -> dict:
    case = json.loads(path.read_text(encoding="utf-8"))
    (folder / f"{case['name']}.cs").write_text(case["declaration"], encoding="utf-8")
    return case


def error_db(actual: np.ndarray, expected: np.ndarray) -> float:
    assert actual.shape == expected.shape, f"the shape is {actual.shape}, not {expected.shape}"
    return 20 * np.log10(np.linalg.norm(actual - expected) / np.linalg.norm(expected))


def amid_noise(recording: Path, evm_db: float) -> np.ndarray:
    """Noise as strong as the capture's own errors, for some frames' length on each side."""
    parts = np.fromfile(recording, "<i2") / 32768 if recording.suffix == ".ci16" else np.fromfile(recording, "<f4")
    samples = cases.complex_of(parts)
    deviation = np.sqrt(np.mean(np.abs(samples) ** 2) / 2) * 10 ** (evm_db / 20)
    random = np.random.default_rng(len(samples))
    before, after = (deviation * cases.complex_of(random.standard_normal(2 * (3 * len(samples) + extra))) for extra in (777, 123))
    return np.concatenate([before, samples, after]).astype("<c8")


def check_capture(path: Path) -> tuple[str, bool]:
    case = declare(path)
    name, recording, sent = case["name"], path.parent / case["recording"], cases.complex_of(case["sent"])
    shutil.copy(path.with_suffix(".csv"), folder)

    def evm_db(source: Path, out: str, *flags) -> float:
        run("estimate", f"{name}.cs", source, "--save", "response,cells", "--out", out, *flags)
        cells = np.load(folder / out / "cells.npy")
        assert len(cells) == len(np.load(folder / out / "response.npy")) == 1, f"{name}: {len(cells)} frames were found"
        return error_db(cells[0], sent)

    given = evm_db(recording, f"{name}-given", "--offset", case["offset"], "--recording-rate", case["sampleRateHz"], "--carrier-offset", case["carrierOffsetHz"])
    amid_noise(recording, case["conventionalEvmDb"]).tofile(folder / f"{name}.noisy.cf32")
    found = evm_db(folder / f"{name}.noisy.cf32", f"{name}-found")
    model, usual = case["modelEvmDb"], case["conventionalEvmDb"]
    report = f"{name}: EVM {given:.2f} dB at the given offsets (model {model}), {found:.2f} dB when found (conventional {usual})"
    return report, abs(given - model) <= 0.3 and found <= usual + 2


def check_sample() -> tuple[str, bool]:
    """The 802.11p sample has the training field and the pilot tones of 802.11a."""

    def pilots(path: Path) -> dict:
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        return {(int(row["index"]) % 64, int(row["symbol"])): complex(float(row["real"]), float(row["imag"])) for row in rows if row["kind"] == "pilot"}

    own, real = pilots(Path("samples/Standards/V2xPacket.csv")), pilots(shared / "captures" / "Air6mbpsBlockack.csv")
    both = own.keys() & real.keys()
    return f"V2xPacket: {len(both)} pilots compared", len(both) > 2 * 52 and all(abs(own[cell] - real[cell]) < 1e-9 for cell in both)


def check_peer(path: Path) -> tuple[str, bool]:
    case = declare(path)
    name = case["name"]
    run("estimate", f"{name}.cs", path.with_suffix(".received.npy"), "--out", name, *case["flags"])
    run("export", f"{name}.cs", "--format", "npy", "--out", name)
    channel = np.load(folder / name / "coefficients.npy")[0] @ np.load(folder / name / f"{name}.basis.npy").T
    error = error_db(channel, np.load(path.with_suffix(".channel.npy")))
    return f"{name}: error {error:.2f} dB (expected {case['nmseDb']})", abs(error - case["nmseDb"]) <= 1


captures, peers = (sorted((shared / kind).glob("*.json")) for kind in ("captures", "peers"))
assert captures and peers
with ThreadPoolExecutor(2) as pool:
    results = [*pool.map(check_capture, captures), *pool.map(check_peer, peers), check_sample()]
for report, passed in results:
    print("ok  " if passed else "FAIL", report)
sys.exit(0 if all(passed for _, passed in results) else 1)
