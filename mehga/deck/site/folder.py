"""Writes a site into a folder. A list of what was written tells its files from anyone else's."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from mehga.model.errors import InputError

LIST = "mehga-site.json"
FORMAT = "mehga-site/1"


def write_site(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replaces an earlier edition’s untouched files. If any other is in the way, writes nothing."""
    check_free(folder, files)
    listing = {"format": FORMAT, "files": {path: _digest(files[path]) for path in sorted(files)}}
    try:
        earlier = _earlier(folder)
        # Pages come last, so that a reader never meets one without its scripts.
        for path in sorted(files, key=lambda path: path.endswith(".html")):
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(files[path])
        for path in earlier - set(files):
            (folder / path).unlink()
        (folder / LIST).write_bytes(f"{json.dumps(listing, indent=1)}\n".encode())
    except OSError as error:
        raise InputError(f"Could not write to {folder}: {error.strerror}.") from error


def check_free(folder: Path, files: Mapping[str, bytes]) -> None:
    try:
        earlier = _earlier(folder)
        for path, content in files.items():
            there = folder / path
            taken = there.is_symlink() or there.exists()
            if taken and path not in earlier and not _holds(there, _digest(content)):
                raise _in_the_way(there)
    except OSError as error:
        raise InputError(f"Could not read {folder}: {error.strerror}.") from error


def _earlier(folder: Path) -> set[str]:
    """The files that an earlier edition wrote, and that nobody has changed since."""
    there = folder / LIST
    if there.is_symlink():
        raise _in_the_way(there)
    if not there.exists():
        return set()
    try:
        listing = json.loads(there.read_bytes())
    except ValueError:
        raise _in_the_way(there) from None
    if (
        not isinstance(listing, dict)
        or listing.get("format") != FORMAT
        or not isinstance(listing.get("files"), dict)
    ):
        raise _in_the_way(there)
    inside = folder.resolve()
    return {
        path
        for path, digest in listing["files"].items()
        if inside in (folder / path).resolve().parents and _holds(folder / path, digest)
    }


def _holds(file: Path, digest: object) -> bool:
    return file.is_file() and not file.is_symlink() and _digest(file.read_bytes()) == digest


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _in_the_way(file: Path) -> InputError:
    return InputError(
        f"{file} is in the way: mehga did not write it, or it has been changed since. Nothing was written. "
        "Move it, or choose another folder."
    )
