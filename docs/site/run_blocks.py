"""Runs the code blocks of the manual, each page in a folder of its own. `gpsf` must be on the path.

--after-tests  runs the gpsf commands and the C programs. The Python and MATLAB tests run the blocks of those languages.
--pictures     runs the gpsf commands and the Python blocks, and keeps each picture that a page shows.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PICTURES = ROOT / "docs" / "pictures"
LIBRARY = ROOT / "target" / "c-tests" / "prefix"


def blocks(text: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def run(command: list[str], folder: Path) -> None:
    result = subprocess.run(
        command, cwd=folder, capture_output=True, env={**os.environ, "MPLBACKEND": "Agg"}, check=False
    )
    if result.returncode != 0:
        sys.exit(f"this block of the manual failed:\n{command[-1]}\n{result.stderr.decode()}")


def supply_inputs(folder: Path) -> None:
    """The files that the commands of the manual take for granted."""
    (folder / "docs" / "pictures").mkdir(parents=True)
    shutil.copytree(ROOT / "tables", folder / "tables")
    (folder / "grid.toml").write_text("D = 2\nc = 10\n")
    (folder / "xyz.csv").write_text("x,y,z\n0.1,0.2,0.3\n")
    run(["gpsf", "generate", "grid.toml", "-o", "my.gpsf"], folder)


def run_commands(text: str, folder: Path) -> None:
    # A block for a job scheduler cannot run here.
    scripts = [block for block in blocks(text, "sh") if not block.startswith(("parallel ", "job="))]
    for line in "".join(scripts).replace("cargo run --release --", "gpsf").splitlines():
        if line.startswith(("gpsf ", "for ")):
            run(["bash", "-euc", line], folder)


def run_c_programs(text: str, folder: Path) -> None:
    for program in blocks(text, "c"):
        (folder / "main.c").write_text(program, "utf-8")
        libraries = [f"{LIBRARY}/lib/libgpsf.a", "-lpthread", "-ldl", "-lm"]
        run(["cc", "-Wall", "-Werror", f"-I{LIBRARY}/include", "main.c", *libraries], folder)
        run(["./a.out"], folder)


def draw_pictures(text: str, folder: Path) -> None:
    run([sys.executable, "-c", "".join(blocks(text, "python"))], folder)
    if "grid_visibilities.py" in text:
        run([sys.executable, str(ROOT / "python" / "examples" / "grid_visibilities.py")], folder)
    shown = set(re.findall(r"pictures/([\w-]+\.(?:png|svg))", text))
    for picture in folder.rglob("*"):
        if picture.name in shown:
            shutil.copy(picture, PICTURES)


def main() -> None:
    last_step = {"--after-tests": run_c_programs, "--pictures": draw_pictures}[sys.argv[1]]
    for page in PAGES:
        text = page.read_text("utf-8")
        with tempfile.TemporaryDirectory() as name:
            supply_inputs(Path(name))
            run_commands(text, Path(name))
            last_step(text, Path(name))


if __name__ == "__main__":
    main()
