"""Matrix Market (.mtx), through SciPy once the header has been weighed."""

import io
import re

from mehga.formats.graphs.graph import Graph, GraphBuilder
from mehga.formats.grid import MAX_ROWS
from mehga.formats.names import numbering
from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_TIES, check_size, too_many

# Some collections write the banner with one per cent sign.
_BANNER = re.compile(r"\s*%+[^\S\n]*MatrixMarket(.*)", re.IGNORECASE)
_KIND = re.compile(r"\s+matrix\s+(\w+)\s+(\w+)\s*([\w-]*)")
_SIZES = re.compile(r"\s*(\d{1,30})[ \t]+(\d{1,30})(?:[ \t]+(\d{1,30}))?[ \t]*\n")
_ENTRY = r"\d{1,9}[ \t]+\d{1,9}"
_NUMBER = r"(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[Nn]a[Nn]|-?[Ii]nf)"


def looks_like_matrix_market(text: str) -> bool:
    return _BANNER.match(text) is not None


def read_matrix_market(text: str, notes: list[str]) -> Graph:
    import numpy as np
    from scipy.io import mmread
    from scipy.sparse import coo_array

    banner = _BANNER.match(text)
    assert banner
    if not (kind := _KIND.match(banner[1].lower())):
        raise InputError(
            f"The banner must go on like “matrix coordinate real general”, not {quote(banner[1].strip())}."
        )
    storage, field, symmetry = kind.groups()
    body = re.sub(r"(?m)^%.*", "", text[banner.end() :]) + "\n"
    sizes = _SIZES.match(body)
    sparse = storage == "coordinate"
    if not sizes or sparse != bool(sizes[3]) or field == "complex":
        raise InputError("The banner must be followed by the size of a real, integer or pattern matrix.")
    rows, columns = int(sizes[1]), int(sizes[2])
    check_size(agents=max(rows, columns))
    if rows != columns or not rows:
        raise InputError(f"The matrix is {rows} × {columns}, but an adjacency matrix must be square.")
    if int(sizes[3] or 0) > MAX_ROWS:
        raise too_many("ties")
    weighted = field != "pattern" or not sparse
    _check_lines(body, sizes.end(), sparse, weighted)
    # Stored entries are all that is needed, and reading integers as reals loses nothing.
    stored = "general" if sparse or symmetry in ("", "general") else symmetry
    header = f"%%MatrixMarket matrix {storage} {'real' if weighted else 'pattern'} {stored}"
    body = re.sub(r"(?<=\s)\+", "", body) if "+" in body else body  # SciPy takes no plus sign
    try:
        matrix = coo_array(mmread(io.BytesIO((header + body).encode())))
    except (ValueError, OverflowError) as error:
        raise InputError(f"The matrix is damaged: {quote(error, 120)}.") from None
    if matrix.nnz > MAX_ROWS + MAX_TIES:
        raise too_many("ties")
    builder = GraphBuilder(notes)
    builder.directed = symmetry in ("", "general")
    names = numbering(rows)
    for name in names:
        builder.add_agent(name)
    weights = np.nan_to_num(matrix.data).tolist()
    for row, column, weight in zip(matrix.row.tolist(), matrix.col.tolist(), weights, strict=True):
        builder.add_tie(names[row], names[column], str(weight))
    return builder.finish("Matrix Market")


def _check_lines(body: str, start: int, sparse: bool, weighted: bool) -> None:
    """SciPy reads as much of a line as makes sense, and says nothing of the rest."""
    entry = _NUMBER
    if sparse:
        entry = rf"{_ENTRY}(?:[ \t]+{_NUMBER}){'+' if weighted else '*'}"
    good = re.compile(rf"(?>[ \t]*+(?>{entry})?[ \t]*+\n)*+", re.ASCII).match(body, start)
    if good and good.end() < len(body):
        line = body[good.end() : good.end() + 80].partition("\n")[0]
        raise InputError(
            f"Line {body.count(chr(10), 0, good.end()) + 1} is not an entry of the matrix: {quote(line)}."
        )
