"""The reference cases, and their tolerances."""
import json
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).resolve().parents[3] / "tests" / "data"


def usable() -> dict[str, dict]:
    cases = (json.loads(path.read_text(encoding="utf-8")) for path in sorted(FOLDER.glob("*/*.json")))
    return {case["name"]: case for case in cases if case.get("received")}


def complex_of(interleaved) -> np.ndarray:
    return np.array(interleaved, np.float64).view(np.complex128)


def assert_close(case: dict, actual: np.ndarray, expected: np.ndarray, double: bool = False) -> float:
    root = case["facts"]["conditionNumber"] ** 0.5
    allowed = 1e-9 + 1e-13 * root if double else 1e-5 + 5e-7 * root
    assert actual.size == expected.size, f"{case['name']}: {actual.size} values, not {expected.size}"
    error = np.linalg.norm(actual.ravel() - expected.ravel()) / np.linalg.norm(expected)
    assert error <= allowed, f"{case['name']}: the relative error is {error:.1e}; {allowed:.1e} is allowed"
    return error
