"""An instance: agents on a social graph, houses, and what each house is worth to each agent."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.numbers import IntArray, scale_table, to_json

FORMAT = "mehga/1"
_REQUIRED = ("agents", "houses", "edges", "values")
_KNOWN = {"format", "title", "description", "counts", "positions", *_REQUIRED}


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A valid, immutable instance. Make one with `from_dict` or `mehga.load`.

    Agents and houses are referred to by their index. `scaled[i, k] / scale` is what agent `i`
    thinks house `k` is worth. `notes` say what reading changed; `extra` keeps unknown keys.
    """

    agents: tuple[str, ...]
    houses: tuple[str, ...]
    counts: tuple[int, ...]
    edges: checks.Edges
    scaled: IntArray
    scale: int
    title: str = ""
    description: str = ""
    positions: checks.Positions = field(default_factory=dict)
    extra: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Instance":
        """Reads the instance format, or raises `InputError`."""
        _check_keys(data)
        agent_list = checks.as_list(data["agents"], "“agents”")
        house_list = checks.as_list(data["houses"], "“houses”")
        check_size(agents=len(agent_list), houses=len(house_list))
        agents, houses = checks.names(agent_list, "agent"), checks.names(house_list, "house")
        counts = checks.counts(data.get("counts"), houses)
        if sum(counts) < len(agents):
            raise InputError(
                f"There are too few houses: {sum(counts)} for {len(agents)} agents. "
                "Add houses or raise their counts."
            )
        edges, notes = checks.edges(data["edges"], agents)
        table = scale_table(
            checks.value_rows(data["values"], agents, houses),
            len(edges),
            lambda row, column: f"The value of {quote(houses[column])} to {quote(agents[row])}",
        )
        if table.decimals is not None:
            notes.append(
                f"Values were rounded to {table.decimals} decimal places, "
                "the finest that exact arithmetic can hold here."
            )
        return cls(
            agents=agents,
            houses=houses,
            counts=counts,
            edges=edges,
            scaled=np.broadcast_to(table.cells, (len(agents), len(houses))),
            scale=table.scale,
            title=checks.text(data.get("title") or "", "“title”"),
            description=checks.text(data.get("description") or "", "“description”"),
            positions=checks.positions(data.get("positions") or {}, agents),
            extra={key: value for key, value in data.items() if key not in _KNOWN},
            notes=tuple(notes),
        )

    def to_dict(self) -> dict[str, Any]:
        """The instance format, ready for `json.dumps`. `from_dict` reads it back equal."""
        rows = self.scaled[:1] if (self.scaled == self.scaled[0]).all() else self.scaled
        values = rows.tolist()
        if self.scale != 1:
            written = {cell: to_json(Fraction(cell, self.scale)) for cell in np.unique(rows).tolist()}
            values = [[written[cell] for cell in row] for row in values]
        optional = {
            "description": self.description,
            "positions": {agent: list(point) for agent, point in self.positions.items()},
        }
        return {
            "format": FORMAT,
            **({"title": self.title} if self.title else {}),
            "agents": list(self.agents),
            "houses": list(self.houses),
            "counts": list(self.counts),
            "edges": [[self.agents[u], self.agents[v]] for u, v in self.edges],
            "values": values,
            **{key: value for key, value in optional.items() if value},
            **self.extra,
        }

    def value(self, agent: int, house: int) -> Fraction:
        return Fraction(int(self.scaled[agent, house]), self.scale)

    @cached_property
    def edge_array(self) -> IntArray:
        return np.array(self.edges, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def house_types(self) -> tuple[tuple[int, ...], ...]:
        """Groups of houses that every agent values alike, in order of first appearance.

        A house whose count is 0 does not exist, and belongs to no type.
        """
        groups: dict[bytes, list[int]] = {}
        for house, column in enumerate(np.ascontiguousarray(self.scaled.T)):
            if self.counts[house]:
                groups.setdefault(column.tobytes(), []).append(house)
        return tuple(map(tuple, groups.values()))

    @cached_property
    def fingerprint(self) -> str:
        """Equal for instances that pose the same question, whatever their title or drawing."""
        digest = hashlib.sha256(json.dumps([self.agents, self.houses, self.counts, self.scale]).encode())
        digest.update(self.edge_array.tobytes())
        digest.update(self.scaled.tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and all(
            getattr(self, part) == getattr(other, part)
            for part in ("fingerprint", "title", "description", "positions", "extra")
        )

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        sizes = f"{len(self.agents)} agents, {len(self.edges)} ties, {sum(self.counts)} houses"
        return f"<Instance {self.title!r}: {sizes}>"


def _check_keys(data: object) -> None:
    if not isinstance(data, Mapping):
        raise InputError(f"An instance must be an object with {', '.join(_REQUIRED)}; this is {quote(data)}.")
    version = data.get("format", FORMAT)
    if not isinstance(version, str) or version != FORMAT:
        raise InputError(
            f"The format is {quote(version)}, but this version of mehga reads “{FORMAT}”. "
            "If a newer mehga wrote the file, upgrade."
        )
    if missing := [key for key in _REQUIRED if key not in data]:
        raise InputError(f"The instance has no {' and no '.join(map(quote, missing))}.")
