"""The released kit, from the project's git history, to be timed beside this one."""

import importlib.util
import io
import subprocess
import sys
import tarfile
from pathlib import Path
from types import ModuleType

RELEASE = "b6c46bf"
ROOT = Path(__file__).parents[1]


def unpack(folder: Path) -> Path:
    packed = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        archive.extractall(folder, filter="data")
    return folder


def imported(folder: Path) -> ModuleType:
    """Import it under another name, so that both kits run in one process."""
    spec = importlib.util.spec_from_file_location(
        "released", unpack(folder) / "markrecap_edu/__init__.py"
    )
    sys.modules["released"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
