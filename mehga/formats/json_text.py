"""JSON, with faults given a place and nesting given a limit."""

import json
import re
from typing import Any

from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_TIES, PastLimit

MAX_DEPTH = 100
# Two bytes of text can make 200 in memory. The largest graph needs about a million.
_MOST_CONTAINERS = 6 * MAX_TIES
# Comments are not JSON, but what follows them is no table either.
_START = re.compile(r"""(?>\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+(?:\{\s*["}'/#]|\[\s*[\[{\]])""", re.DOTALL)


def looks_like_json(text: str) -> bool:
    return _START.match(text) is not None


def parse_json(text: str) -> Any:
    if text.count("[") + text.count("{") > _MOST_CONTAINERS:
        raise PastLimit(f"The JSON has too many lists and objects; the limit is {_MOST_CONTAINERS:,}.")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats, parse_float=_decimal)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is damaged at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except RecursionError:
        raise too_deep() from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits.") from None
    _check_depth(document)
    return document


def too_deep() -> InputError:
    return InputError(f"The file is nested too deeply; the limit is {MAX_DEPTH} levels.")


def _decimal(text: str) -> float | str:
    """A number with more digits than any float stays text, which is read exactly."""
    if len(text) > 18 and len(re.sub(r"[eE].*|\D", "", text).strip("0")) > 17:
        return text
    return float(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if found[key] is not value and found[key] != value:
                raise InputError(f"The JSON gives {quote(key)} twice, with different contents.")
    return found


def _check_depth(document: Any) -> None:
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_DEPTH):
        contents = (thing.values() if isinstance(thing, dict) else thing for thing in level)
        level = [item for items in contents for item in items if type(item) in (dict, list)]
        if not level:
            return
    raise too_deep()
