"""Graphviz's DOT language. docs/formats.md says why no library reads it for us."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from mehga.formats.graphs.graph import Graph, GraphBuilder
from mehga.formats.grid import MAX_ROWS
from mehga.formats.json_text import MAX_DEPTH, too_deep
from mehga.formats.names import unescaped
from mehga.model.errors import InputError, quote
from mehga.model.limits import too_many

_SKIPPED = r"(?>\s++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+"
# A minus starts a number only. In Mary-Ann or room-1 it would silently start a second name.
_WORD = r"(?:(?<!\w)-(?=[\d.]))?(?>[\w.]++|[^\x00-\x7f\s])++"
_TOKEN = re.compile(
    _SKIPPED
    + rf"""(?:
        (?P<sign>--|->|[{{}}\[\]=;,:+]) | (?P<word>{_WORD}) | "(?P<text>(?>[^"\\]++|\\.)*+)"
      | <(?P<markup>(?>[^<>]++|<[^<>]*+>)*+)> | (?P<end>\Z) | (?P<stray>.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_START = re.compile(
    _SKIPPED + r'(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|<[^<>]*>|[\w.-]+)?' + _SKIPPED + r"\{",
    re.IGNORECASE | re.DOTALL,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_PLAIN_NAME = rf"""(?:(?!(?i:{"|".join(sorted(_KEYWORDS))})\b){_WORD}|"[^"\\]*+")"""
_PLAIN_END = rf"({_PLAIN_NAME})(?>:{_PLAIN_NAME})*+\s*+"
_WEIGHT = rf'(?:weight|"weight")\s*+=\s*+({_PLAIN_NAME})'
_OTHER_ATTRIBUTE = rf'(?!"?weight\b){_PLAIN_NAME}\s*+=\s*+(?:{_PLAIN_NAME}|"(?>[^"\\]++|\\.)*+")'
# Nearly all of a large file is statements like a -- b [weight=2]; which one match reads whole.
_PLAIN_EDGE = re.compile(
    rf"""{_SKIPPED} {_PLAIN_END} -[->] \s*+ {_PLAIN_END}
    (?: \[ \s*+ (?: (?:{_WEIGHT}|{_OTHER_ATTRIBUTE}) \s*+ [,;]?+ \s*+ )* \] )?
    {_SKIPPED} (?: ; | (?=[\w"}}]) )""",
    re.VERBOSE | re.DOTALL,
)
_NAME, _END = "a name", "the end of the file"


def looks_like_dot(text: str) -> bool:
    return _START.match(text) is not None


def read_dot(text: str, notes: list[str]) -> Graph:
    return _Parser(text, GraphBuilder(notes)).graph()


def _tokens(text: str, start: int) -> Iterator[tuple[str, str, int]]:
    """Each token's kind (itself, for signs and keywords), its text and where it ends."""
    for match in _TOKEN.finditer(text, start):
        group = match.lastgroup or "end"
        value = match[group]
        if group == "word":
            yield (value.lower() if value.lower() in _KEYWORDS else _NAME), value, match.end()
        elif group == "text":
            yield _NAME, value.replace("\\\n", "").replace('\\"', '"'), match.end()
        elif group == "markup":
            yield _NAME, " ".join(re.sub("<[^<>]*>", " ", value).split()), match.end()
        else:
            yield value or _END, value, match.end()


class _Parser:
    def __init__(self, text: str, builder: GraphBuilder) -> None:
        self.text, self.builder = text, builder
        self.listed_ties = 0
        self.resume(0)

    def resume(self, start: int) -> None:
        """`start` is where the last token taken ends, and `position` where the one in hand does."""
        self.start, self.tokens = start, _tokens(self.text, start)
        self.kind, self.value, self.position = next(self.tokens)

    def take(self, kind: str) -> str:
        if self.kind != kind:
            line = self.text.count("\n", 0, self.position) + 1
            wanted = kind if kind in (_NAME, _END) else quote(kind)
            found = quote(self.value) if self.value else _END
            hint = " A name with a hyphen needs quotation marks." if self.value == "-" else ""
            raise InputError(f"Line {line}: expected {wanted}, found {found}.{hint}")
        value, self.start = self.value, self.position
        self.kind, self.value, self.position = next(self.tokens, (_END, "", self.position))
        return value

    def accept(self, *kinds: str) -> bool:
        if self.kind not in kinds:
            return False
        self.take(self.kind)
        return True

    def name(self) -> str:
        pieces = [self.take(_NAME)]
        while self.accept("+"):
            pieces.append(self.take(_NAME))
        return "".join(pieces)

    def graph(self) -> Graph:
        self.accept("strict")
        self.builder.directed = self.accept("digraph")
        if not self.builder.directed:
            self.take("graph")
        self.accept(_NAME)
        self.block(1, {})
        self.accept(";")
        self.take(_END)
        graph = self.builder.finish("DOT")
        # A node without a label shows its id, in which references count too.
        names = zip(graph.agents, graph.ids, strict=True)
        shown = tuple(unescaped(name) if name == node else name for name, node in names)
        return replace(graph, agents=shown) if len(set(shown)) == len(shown) else graph

    def block(self, depth: int, inherited: dict[str, str]) -> dict[str, None]:
        """Reads `{ … }` and gives the nodes in it."""
        if depth > MAX_DEPTH:
            raise too_deep()
        self.take("{")
        members: dict[str, None] = {}
        edge_defaults = dict(inherited)
        while not self.accept("}"):
            if self.kind == _END:
                self.take("}")
            if self.accept("edge"):
                edge_defaults.update(self.attributes())
            elif self.accept("graph", "node"):
                self.attributes()
            elif not (self.accept(";", ",") or self.plain_edges(edge_defaults.get("weight", ""), members)):
                self.statement(depth, edge_defaults, members)
        return members

    def plain_edges(self, usual_weight: str, members: dict[str, None]) -> bool:
        """Reads a run of plain edges, if one starts here."""
        end = self.start
        while edge := _PLAIN_EDGE.match(self.text, end):
            tail, head, weight, end = edge[1].strip('"'), edge[2].strip('"'), edge[3], edge.end()
            members[tail] = members[head] = None
            self.count_ties(1)
            self.builder.add_tie(tail, head, usual_weight if weight is None else weight.strip('"'))
        if end == self.start:
            return False
        self.resume(end)
        return True

    def count_ties(self, more: int) -> None:
        self.listed_ties += more
        if self.listed_ties > MAX_ROWS:
            raise too_many("ties")

    def statement(self, depth: int, edge_defaults: dict[str, str], members: dict[str, None]) -> None:
        is_subgraph = self.kind != _NAME
        first = None if is_subgraph else self.name()
        if not is_subgraph and self.accept("="):
            self.name()
            return
        groups = [self.nodes(depth, edge_defaults, first)]
        while self.accept("--", "->"):
            groups.append(self.nodes(depth, edge_defaults, None))
        attributes = self.attributes()
        for group in groups:
            members.update(dict.fromkeys(group))
        if len(groups) == 1 and not is_subgraph and "label" in attributes:
            for node in groups[0]:
                label = re.sub(r"\\[nlr]", " ", attributes["label"]).replace("\\N", node)
                self.builder.add_agent(node, unescaped(label))
        weight = attributes.get("weight", edge_defaults.get("weight", ""))
        for tails, heads in pairwise(groups):
            self.count_ties(len(tails) * len(heads))
            for tail in tails:
                for head in heads:
                    self.builder.add_tie(tail, head, weight)

    def nodes(self, depth: int, edge_defaults: dict[str, str], first: str | None) -> list[str]:
        """One end of an edge: a subgraph, or nodes with commas between them."""
        if first is None and self.kind in ("subgraph", "{"):
            if self.accept("subgraph"):
                self.accept(_NAME)
            return list(self.block(depth + 1, edge_defaults))
        found = [self.name() if first is None else first]
        while True:
            self.builder.add_agent(found[-1])
            while self.accept(":"):  # a port
                self.name()
            if not (self.accept(",") and self.kind == _NAME):
                return found
            found.append(self.name())

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                if self.accept("="):
                    found[key] = self.name()
                self.accept(",", ";")
        return found
