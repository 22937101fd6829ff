"""Runs the code blocks of the manual, each page in a folder of its own. `gpsf` must be on the path.

--after-tests  runs the gpsf commands, and the C and Rust programs. The Python and MATLAB tests run the blocks of those languages.
--pictures     runs the gpsf commands and the Python blocks, and keeps each picture that a page shows.
"""

import functools
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PICTURES = ROOT / "docs" / "pictures"
LIBRARY = ROOT / "target" / "c-tests" / "prefix"


def blocks(text: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def run(command: list[str], folder: Path) -> None:
    environment = {**os.environ, "MPLBACKEND": "Agg", "OUT_DIR": str(folder)}
    result = subprocess.run(command, cwd=folder, capture_output=True, env=environment, check=False)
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


@functools.cache
def rust_libraries() -> list[str]:
    """The flags with which rustc finds the crates that ./test has built."""
    build = "cargo test --locked --workspace --no-run"
    messages = subprocess.check_output([*build.split(), "--quiet", "--message-format=json"], cwd=ROOT, text=True)
    libraries = {}
    for artifact in map(json.loads, messages.splitlines()):
        name = artifact.get("target", {}).get("name")
        files = [file for file in artifact.get("filenames", []) if file.endswith(".rlib")]
        # The copies that the build script uses are not optimised.
        is_dependency = name in ("gpsf_runtime", "gpsf_generator") and artifact["profile"]["opt_level"] != "0"
        is_rayon = name == "rayon" and name not in libraries
        if files and (name == "gpsf" or is_dependency or is_rayon):
            libraries[name] = files[0]
    return [f"-Ldependency={ROOT}/target/debug/deps", *(f"--extern={name}={file}" for name, file in libraries.items())]


def run_rust_programs(text: str, folder: Path) -> None:
    """A block with no `main` is the body of one."""
    (folder / "src").mkdir()
    for block in blocks(text, "rust"):
        wrapped = f"fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{block}Ok(())\n}}"
        (folder / "src" / "main.rs").write_text(block if "fn main" in block else wrapped, "utf-8")
        run(["rustc", "--edition=2024", *rust_libraries(), "src/main.rs"], folder)
        run(["./main"], folder)


def run_programs(text: str, folder: Path) -> None:
    run_c_programs(text, folder)
    run_rust_programs(text, folder)


def draw_pictures(text: str, folder: Path) -> None:
    run([sys.executable, "-c", "".join(blocks(text, "python"))], folder)
    if "grid_visibilities.py" in text:
        run([sys.executable, str(ROOT / "python" / "examples" / "grid_visibilities.py")], folder)
    shown = set(re.findall(r"pictures/([\w-]+\.(?:png|svg))", text))
    for picture in folder.rglob("*"):
        if picture.name in shown and picture.suffix == ".png":
            # A palette halves the size. This method keeps rare colours, such as the ends of a colour bar.
            small = Image.open(picture).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
            small.save(PICTURES / picture.name, optimize=True)
        elif picture.name in shown:
            shutil.copy(picture, PICTURES)


def main() -> None:
    last_step = {"--after-tests": run_programs, "--pictures": draw_pictures}[sys.argv[1]]
    for page in PAGES:
        text = page.read_text("utf-8")
        with tempfile.TemporaryDirectory() as name:
            supply_inputs(Path(name))
            run_commands(text, Path(name))
            last_step(text, Path(name))


if __name__ == "__main__":
    main()
