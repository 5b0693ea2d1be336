"""Check that each compiled pin has a wheel for Windows and macOS, on every Python that it names."""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution
from itertools import product
from pathlib import Path

from packaging.requirements import Requirement

PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
PLATFORMS = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin"]


def compiled_pins(python: str) -> list[str]:
    """The pins for this Python whose installed wheel is made for one platform."""
    lines = (Path(__file__).parent.parent / "requirements.txt").read_text("utf-8").splitlines()
    return [
        f"{pin.name}{pin.specifier}"
        for pin in (Requirement(line) for line in lines if "==" in line)
        if pin.marker is None or pin.marker.evaluate({"python_version": python})
        if "none-any" not in (distribution(pin.name).read_text("WHEEL") or "")
    ]


def have_wheels(python: str, platform: str) -> bool:
    pins = compiled_pins(python)
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "uv", "pip", "install", "--dry-run", "--no-deps"]
        command += ["--target", folder, "--only-binary=:all:"]
        command += [f"--python-version={python}", f"--python-platform={platform}"]
        environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"}
        done = subprocess.run([*command, *pins], capture_output=True, text=True, env=environment)
    verdict = done.stderr.strip() if done.returncode else f"{len(pins)} wheels"
    print(f"Python {python}, {platform}: {verdict}", flush=True)
    return not done.returncode


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda target: have_wheels(*target), product(PYTHONS, PLATFORMS)))
    sys.exit(0 if all(found) else "Some pins have no wheel")
