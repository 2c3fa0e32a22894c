"""How a workbook spells the characters that XML cannot hold (ECMA-376's ST_Xstring)."""

import re

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


def unescape(text: str) -> str:
    if "_x" not in text:
        return text
    halves = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)  # an emoji may come as two
    return halves.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
