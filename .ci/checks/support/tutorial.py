"""Usage: tutorial.py PAGE FOLDER. Saves the page's files, runs its commands, and looks for what it says that they print."""
import re
import subprocess
import sys
from pathlib import Path

page, folder = Path(sys.argv[1]).read_text(encoding="utf-8"), Path(sys.argv[2])
blocks = re.findall(r"(?:as `([\w.]+)`:\n\n)?```(\w+)\n(.*?)```", page, re.DOTALL)
assert any(kind == "sh" for _, kind, _ in blocks)
for (name, kind, text), (_, next_kind, next_text) in zip(blocks, [*blocks[1:], ("", "", "")]):
    if kind == "csharp":
        (folder / name).write_text(text, encoding="utf-8")
    elif kind == "sh":
        done = subprocess.run(["bash", "-ec", f'zpdi() {{ Zpdi.Cli "$@"; }}\n{text}'], cwd=folder, capture_output=True, text=True)
        printed, shown = done.stdout + done.stderr, next_text if next_kind == "text" else ""
        assert done.returncode == (1 if shown.startswith("error") else 0), printed
        for line in shown.splitlines():
            assert line in printed, f"'{line}' is not in:\n{printed}"
assert (folder / "both" / "ber.svg").exists()
