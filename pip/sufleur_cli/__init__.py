"""Finds the sufleur executable that was installed with this package."""

import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

__all__ = ["find_sufleur_bin"]

_NAME = "sufleur.exe" if sys.platform == "win32" else "sufleur"


def _candidates() -> Iterator[Path]:
    site = Path(__file__).absolute().parent.parent
    # `pip install --target` moves the file here after it has recorded another path.
    yield site / "bin" / _NAME
    for distribution in metadata.distributions(name="sufleur-cli", path=[str(site)]):
        yield from (site / file for file in distribution.files or () if file.name == _NAME)
    yield Path(sysconfig.get_path("scripts")) / _NAME


def find_sufleur_bin() -> str:
    """The absolute path of the executable."""
    for path in _candidates():
        if path.is_file():
            return str(path.resolve())
    raise FileNotFoundError(f"{_NAME} is missing from this installation; reinstall sufleur-cli")
