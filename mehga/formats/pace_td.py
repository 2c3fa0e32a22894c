"""Tree decompositions in the PACE challenge's .td format, and the .gr graph that goes with one.

    c a comment
    s td 2 2 3      bags, size of the largest bag, agents
    b 1 1 2         bag 1 holds agents 1 and 2
    b 2 2 3
    1 2             bags 1 and 2 are linked

Agents are numbered from 1 in the instance's order. If their names are the numbers 1 to n, as after
reading a .gr file, each keeps its own number.
"""

from collections.abc import Sequence

from mehga.formats.decoding import decode
from mehga.formats.source import Source
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance

Bags = tuple[tuple[int, ...], ...]
Links = tuple[tuple[int, int], ...]

MAX_BAGS = 10_000
MAX_PLACES = 400_000


def write_td(instance: Instance, bags: Bags, links: Links) -> bytes:
    number = _numbers(instance)
    lines = [f"s td {len(bags)} {max(map(len, bags))} {len(number)}"]
    for index, bag in enumerate(bags, 1):
        lines.append(" ".join(map(str, ["b", index, *sorted(number[agent] for agent in bag)])))
    return _file(instance, [*lines, *(f"{a + 1} {b + 1}" for a, b in links)])


def write_gr(instance: Instance) -> bytes:
    number = _numbers(instance)
    ties = [f"{number[u]} {number[v]}" for u, v in instance.edges]
    return _file(instance, [f"p tw {len(number)} {len(ties)}", *ties])


def read_td(source: Source, instance: Instance) -> tuple[Bags, Links]:
    """Bags of agents and links between bags, by index. Whether they decompose the graph is not checked."""
    # Only comments can hold letters beyond ASCII, so any code page will do.
    text = decode(source.checked().data, "latin-1", [])
    reader = _Reader(_numbers(instance))
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line and not line.startswith("c"):
            try:
                reader.read(line)
            except InputError as error:
                raise InputError(f"Line {number}, {quote(line, 40)}: {error}") from None
    return reader.finish()


def _numbers(instance: Instance) -> list[int]:
    in_order = range(1, len(instance.agents) + 1)
    if set(instance.agents) == set(map(str, in_order)):
        return [int(name) for name in instance.agents]
    return list(in_order)


def _file(instance: Instance, lines: Sequence[str]) -> bytes:
    key = [
        f"c agent {number} is {' '.join(name.split())}"
        for number, name in zip(_numbers(instance), instance.agents, strict=True)
        if name != str(number)
    ]
    # A control character in a name could end the comment, or make the file look binary.
    key = ["".join(filter(str.isprintable, line)) for line in key]
    return "".join(f"{line}\n" for line in [*key, *lines]).encode()


class _Reader:
    def __init__(self, numbers: list[int]) -> None:
        self.agent_numbered = {number: agent for agent, number in enumerate(numbers)}
        self.promised: int | None = None
        self.bags: dict[int, tuple[int, ...]] = {}
        self.links: list[tuple[int, int]] = []
        self.places = 0

    def read(self, line: str) -> None:
        words = line.split(maxsplit=MAX_PLACES)
        if self.promised is None:
            self._header(words)
        elif words[0] == "b" and len(words) > 1:
            self._bag(self._bag_index(words[1]), words[2:])
        elif len(words) == 2:
            if len(self.links) > MAX_BAGS:
                raise InputError(f"there are too many links; the limit is {MAX_BAGS:,} bags.")
            self.links.append((self._bag_index(words[0]), self._bag_index(words[1])))
        else:
            raise InputError("expected a bag, such as “b 1 4 5”, or a link between two bags, such as “1 2”.")

    def finish(self) -> tuple[Bags, Links]:
        if self.promised is None:
            raise InputError("The file holds only comments.")
        for index in range(self.promised):
            if index not in self.bags:
                raise InputError(
                    f"The “s td” line promises {self.promised} bags, but bag {index + 1} is missing."
                )
        return tuple(self.bags[index] for index in range(self.promised)), tuple(self.links)

    def _header(self, words: list[str]) -> None:
        if words[0] == "p":
            raise InputError("this is a graph (.gr), not a decomposition. Open it on the Data page.")
        if words[:2] != ["s", "td"] or len(words) != 5:
            raise InputError(
                "a .td file begins with “s td”, its bags, its largest bag's size and its agents."
            )
        # The size of the largest bag is measured, not taken on trust.
        bags, _, agents = map(_whole, words[2:])
        if bags > MAX_BAGS:
            raise InputError(f"there are {bags:,} bags; the limit is {MAX_BAGS:,} bags.")
        if agents != len(self.agent_numbered):
            raise InputError(
                f"this decomposition is for a graph of {agents:,} agents, but yours has "
                f"{len(self.agent_numbered):,}. Open its graph on the Data page first."
            )
        self.promised = bags

    def _bag_index(self, word: str) -> int:
        number = _whole(word)
        if not 1 <= number <= (self.promised or 0):
            raise InputError(f"there is no bag {number}; the “s td” line promises {self.promised}.")
        return number - 1

    def _bag(self, index: int, words: list[str]) -> None:
        if index in self.bags:
            raise InputError(f"bag {index + 1} is listed twice.")
        self.places += len(words)
        if self.places > MAX_PLACES:
            raise InputError(f"the bags are too large; the limit is {MAX_PLACES:,} places in all.")
        numbers = sorted(set(map(_whole, words)))
        for number in numbers:
            if number not in self.agent_numbered:
                raise InputError(f"there is no agent {number}; they go from 1 to {len(self.agent_numbered)}.")
        self.bags[index] = tuple(sorted(self.agent_numbered[number] for number in numbers))


def _whole(word: str) -> int:
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{quote(word, 20)} is not a whole number.")
    if len(word) > 18:
        raise InputError(f"{quote(word, 20)} is too large.")
    return int(word)
