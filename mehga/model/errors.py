"""The two errors that callers are meant to catch."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place."""


class NotApplicable(Exception):
    """The chosen algorithm does not fit this instance. The message says why."""


def quote(thing: object, longest: int = 60) -> str:
    """A user's text, quoted and cut to a length that suits a message."""
    try:
        text = str(thing).encode(errors="replace").decode()
    except (ValueError, RecursionError):
        text = "…"
    return f"“{text if len(text) <= longest else text[: longest - 1] + '…'}”"
