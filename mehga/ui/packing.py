"""A version packed into a line of text, for share links and My work.

A code is `<version>.<base64url of zlib of JSON>`. Codes outlive releases: keep reading old versions.
"""

import base64
import json
import zlib
from dataclasses import replace
from typing import Any

from mehga.model.allocation import Allocation
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.limits import MAX_FILE_BYTES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.structure.conditions import broken_conditions, check_tree
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import saved_answer
from mehga.ui.version import MODES, Held, Version

DAMAGED = "It is damaged, or part of it is missing."
_MOST_BAGS = 20_000
# About how many bytes parsing takes for each list, object, text, decimal and entry, by its mark.
_PARSED_BYTES = {b"[": 64, b"{": 184, b'"': 28, b".": 24, b",": 8}
_MOST_GROWTH = 5


def pack(version: Version) -> str:
    """Raises `InputError` for work that `unpack` would refuse as too large."""
    return encode(as_json(version))


def unpack(code: str, notes: list[str], most_bytes: int = MAX_FILE_BYTES) -> Version:
    """Raises `InputError`, and adds to `notes` what had to be left out."""
    return from_json(decode(code, most_bytes=most_bytes), notes)


def as_json(version: Version) -> str:
    decompositions = {"decomposition": version.decomposition}
    if version.own_decomposition != version.decomposition:
        decompositions["own-decomposition"] = version.own_decomposition
    content = {
        "instance": version.instance.to_dict(),
        "algorithm": version.algorithm,
        **{key: tree and {"bags": tree.bags, "links": tree.links} for key, tree in decompositions.items()},
        "mode": version.mode,
        "challenge": version.challenge,
        **saved_answer.written(version),
    }
    return json.dumps(content, separators=(",", ":"), default=str)


def from_json(content: object, notes: list[str]) -> Version:
    """An algorithm that this release does not have becomes the automatic choice."""
    if not (isinstance(content, dict) and "instance" in content):
        raise InputError(DAMAGED)
    instance = Instance.from_dict(content["instance"])
    algorithm, mode, challenge = (
        content.get("algorithm"),
        content.get("mode"),
        content.get("challenge") is True,
    )
    in_use = content.get("decomposition")
    # Earlier releases had one place for both the visitor's attempt and their own allocation.
    attempt = _attempt(content.get("attempt"), instance)
    version = Version(
        instance,
        algorithm if isinstance(algorithm, str) and algorithm in ALGORITHMS else "auto",
        own=None if challenge else attempt,
        attempt=attempt,
        decomposition=_decomposition(in_use, instance),
        own_decomposition=_decomposition(content.get("own-decomposition", in_use), instance),
        mode=mode if mode in MODES else "solve",
        challenge=challenge,
    )
    if saved_answer.KEY in content:
        return saved_answer.read(content[saved_answer.KEY], version, notes)
    return version


def for_link(version: Version, *, challenge: bool) -> Version:
    """A challenge starts from the sender's shuffle, and holds nothing of their solution."""
    if challenge:
        kept = {part: getattr(version, part) for part in ("objective", "shuffle", "decomposition")}
        return Version(version.instance, attempt=version.shuffle, mode="try", challenge=True, **kept)
    sent = replace(version, settled=True, other_answers=(), challenge=False)
    return sent if version.mode == "try" else replace(sent, mode="solve", attempt=None, shuffle=None)


def encode(text: str, version: int = 1, most_bytes: int = MAX_FILE_BYTES) -> str:
    data = text.encode()
    _check_size(data, most_bytes)
    squeezed = zlib.compress(data, 9 if version == 1 and len(data) < 200_000 else 1)
    return f"{version}.{base64.urlsafe_b64encode(squeezed).decode().rstrip('=')}"


def decode(code: str, version: int = 1, most_bytes: int = MAX_FILE_BYTES) -> Any:
    given, _, body = code.strip().partition(".")
    if given != str(version):
        newer = body and len(given) < 4 and given.isdecimal() and int(given) > version
        raise InputError("It was made by a newer version of mehga." if newer else DAMAGED)
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(body + "=="), most_bytes + 1)
    except (ValueError, zlib.error):
        raise InputError(DAMAGED) from None
    _check_size(data, most_bytes)
    if not inflater.eof:
        raise InputError(DAMAGED)
    try:
        return json.loads(data.decode())
    except (ValueError, RecursionError):
        raise InputError(DAMAGED) from None


def _check_size(data: bytes, most_bytes: int) -> None:
    if len(data) > most_bytes:
        raise InputError(f"It holds more than the limit of {most_bytes // 2**20} MB.")
    if sum(cost * data.count(mark) for mark, cost in _PARSED_BYTES.items()) > _MOST_GROWTH * most_bytes:
        raise InputError("It holds too many lists, names or numbers.")


def _attempt(held: object, instance: Instance) -> Held | None:
    try:
        attempt = Allocation(instance, _indices(held, len(instance.houses)))
    except (TypeError, ValueError):
        return None
    return None if attempt.broken_rules else attempt.held


def _decomposition(parts: Any, instance: Instance) -> TreeDecomposition | None:
    try:
        if len(parts["bags"]) > _MOST_BAGS:
            return None
        bags = tuple(_indices(bag, len(instance.agents)) for bag in parts["bags"])
        links = tuple((a, b) for a, b in (_indices(link, len(bags)) for link in parts["links"]))
        check_tree(decomposition := TreeDecomposition(bags, links))
    except (KeyError, TypeError, ValueError):
        return None
    repeats = any(len(set(bag)) < len(bag) for bag in bags)
    return None if repeats or broken_conditions(decomposition, instance) else decomposition


def _indices(numbers: Any, limit: int) -> tuple[int, ...]:
    if not all(type(number) is int and 0 <= number < limit for number in numbers):
        raise ValueError("not a list of indices")
    return tuple(numbers)
