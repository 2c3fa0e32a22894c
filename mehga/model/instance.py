"""An instance: agents on a social graph, houses, and what each house is worth to each agent."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from mehga.model import checks, rulebook, rules, sharing
from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_STRENGTH, check_size
from mehga.model.numbers import BoolArray, IntArray, ScaledTable, ratio, scale_table, to_json, value_room
from mehga.model.sharing import Sharing

FORMATS = FORMAT, FORMAT_WITH_RULES, FORMAT_WITH_SHARING = "mehga/1", "mehga/2", "mehga/3"
_REQUIRED = ("agents", "houses", "edges", "values")
_KNOWN = {"format", "title", "description", "counts", "positions", *_REQUIRED}
_LABELS = ("agents", "houses", "title", "description", "positions", "extra", "notes")
_RULES = ("pinned", "forbidden")
RULE_KEYS = (*_RULES, *sharing.KEYS)


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A valid, immutable instance. Make one with `from_dict` or `mehga.load`.

    Agents and houses are referred to by their index. `scaled[i, k] / scale` is what agent `i`
    thinks house `k` is worth. `notes` say what reading changed; `extra` keeps unknown keys.
    `strengths[e] / strength_scale` multiplies the envy along edge `e`, then back; None says 1 throughout.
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
    strengths: IntArray | None = None
    strength_scale: int = 1
    pinned: Mapping[int, int] = field(default_factory=dict)
    forbidden: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    sharing: Sharing = field(default_factory=Sharing)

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
        with_rules, shared = data.get("format") in FORMATS[1:], data.get("format") == FORMAT_WITH_SHARING
        edges, given, notes = checks.edges(data["edges"], agents, with_strengths=with_rules)
        strengths = _scale_strengths(given)
        table = scale_table(
            checks.value_rows(data["values"], agents, houses),
            value_room(int(strengths.cells.sum()) if strengths else 2 * len(edges)),
            lambda row, column: f"The value of {quote(houses[column])} to {quote(agents[row])}",
        )
        for what, scaled in (("Values", table), ("Strengths", strengths)):
            if scaled and scaled.decimals is not None:
                notes.append(
                    f"{what} were rounded to {scaled.decimals} decimal places, "
                    "the finest that exact arithmetic can hold here."
                )
        known = _KNOWN.union(_RULES * with_rules, sharing.KEYS * shared)
        who_shares = Sharing.from_dict(data, agents, houses, notes) if shared else Sharing()
        pinned, forbidden = (data.get(key) if with_rules else None for key in _RULES)
        instance = cls(
            agents=agents,
            houses=houses,
            counts=counts,
            edges=edges,
            scaled=np.broadcast_to(table.cells, (len(agents), len(houses))),
            scale=table.scale,
            title=checks.text(data.get("title") or "", "“title”"),
            description=checks.text(data.get("description") or "", "“description”"),
            positions=checks.positions(data.get("positions") or {}, agents),
            extra={key: value for key, value in data.items() if key not in known},
            notes=tuple(notes),
            strengths=strengths.cells if strengths else None,
            strength_scale=strengths.scale if strengths else 1,
            pinned=rules.read_pinned(pinned, agents, houses),
            forbidden=rules.read_forbidden(forbidden, agents, houses),
            sharing=who_shares,
        )
        instance.check_rules()
        return instance

    def check_rules(self) -> None:
        """Raises `Clash` if no allocation can keep the bans. For other rules, only a search can tell."""
        rulebook.check_bans(self)

    def to_dict(self, *, version: int = 1) -> dict[str, Any]:
        """The oldest format from `version` on that holds the instance. `from_dict` reads it back equal."""
        agents, houses, extra = self.agents, self.houses, dict(self.extra)
        version = max(version, 3 if self.sharing else 2 if self.has_rules or self.has_strengths else 1)
        for older, keys in list(zip(FORMATS, (_RULES, sharing.KEYS), strict=False))[: version - 1]:
            # In the older format these keys were the user's own. They must neither become rules nor be lost.
            if uninterpreted := {key: extra.pop(key) for key in keys if key in extra}:
                extra[older] = uninterpreted
        edges: list[list[Any]] = [[agents[u], agents[v]] for u, v in self.edges]
        if self.strengths is not None:
            for edge, both in zip(edges, _written(self.strengths, self.strength_scale), strict=True):
                edge += [] if both == [1, 1] else both
        optional = {
            "pinned": {agents[agent]: houses[house] for agent, house in self.pinned.items()},
            "forbidden": {agents[a]: [houses[k] for k in barred] for a, barred in self.forbidden.items()},
            "description": self.description,
            "positions": {agent: list(point) for agent, point in self.positions.items()},
        }
        rows = self.scaled[:1] if (self.scaled == self.scaled[0]).all() else self.scaled
        return {
            "format": FORMATS[version - 1],
            **({"title": self.title} if self.title else {}),
            "agents": list(agents),
            "houses": list(houses),
            "counts": list(self.counts),
            "edges": edges,
            "values": _written(rows, self.scale),
            **{key: value for key, value in optional.items() if value},
            **self.sharing.to_dict(agents, houses),
            **extra,
        }

    def value(self, agent: int, house: int) -> Fraction:
        return ratio(self.scaled.item(agent, house), self.scale)

    def strength(self, edge: int, side: int) -> Fraction:
        """What multiplies the envy that `edges[edge][side]` feels for the other end."""
        return ratio(self.strength_array.item(edge, side), self.strength_scale)

    @property
    def has_rules(self) -> bool:
        return bool(self.pinned or self.forbidden or self.sharing.rules)

    @property
    def has_strengths(self) -> bool:
        return self.strengths is not None

    @property
    def scored_from(self) -> str:
        """“choices” or “ranks” if nobody gave the values, which were made from those. Otherwise empty."""
        return next((kind for kind in ("choices", "ranks") if self.extra.get("scored_from") == kind), "")

    @property
    def envy_scale(self) -> int:
        return self.scale * self.strength_scale

    @cached_property
    def strength_array(self) -> IntArray:
        return np.ones_like(self.edge_array) if self.strengths is None else self.strengths

    @cached_property
    def allowed(self) -> BoolArray:
        """`[i, k]` says whether the rules let agent i have house k, whoever else is there."""
        allowed = np.ones(self.scaled.shape, dtype=np.bool_)
        for agent, house in self.pinned.items():
            allowed[agent] = np.arange(len(self.houses)) == house
        for agent, barred in self.forbidden.items():
            allowed[agent, barred] = False
        for ban in filter(lambda rule: rule.is_ban, self.sharing.rules):
            agents, rows = rulebook.barred(self, ban)
            allowed[agents] &= ~rows
        return allowed

    @cached_property
    def edge_array(self) -> IntArray:
        return np.array(self.edges, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def house_types(self) -> tuple[tuple[int, ...], ...]:
        """Groups of houses that every agent values alike and is allowed alike, in order of appearance.

        A house whose count is 0 does not exist, and belongs to no type.
        """
        table = np.vstack([self.scaled, self.allowed]) if self.has_rules else self.scaled
        groups: dict[bytes, list[int]] = {}
        for house, column in enumerate(np.ascontiguousarray(table.T)):
            if self.counts[house]:
                groups.setdefault(column.tobytes(), []).append(house)
        return tuple(map(tuple, groups.values()))

    @cached_property
    def numbers_fingerprint(self) -> str:
        """Equal for instances that have the same answers. Every field but `_LABELS` counts."""
        digest = hashlib.sha256(self.edge_array.tobytes())
        for each in fields(self):
            if each.name not in (*_LABELS, "edges") and (each.name != "sharing" or self.sharing):
                part = getattr(self, each.name)
                if isinstance(part, np.ndarray):
                    digest.update(part.tobytes())
                    part = part.shape
                digest.update(repr(sorted(part.items()) if isinstance(part, Mapping) else part).encode())
        return digest.hexdigest()

    @cached_property
    def fingerprint(self) -> str:
        """Equal for instances that pose the same question, whatever their title or drawing."""
        named = json.dumps([self.agents, self.houses, self.numbers_fingerprint])
        return hashlib.sha256(named.encode()).hexdigest()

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


def _scale_strengths(given: list[checks.Strengths]) -> ScaledTable | None:
    if all(both == (1, 1) for both in given):
        return None
    table = scale_table(given, MAX_STRENGTH, lambda edge, _: f"A strength of edge {edge + 1}")
    return None if (table.cells == table.scale).all() else table


def _written(table: IntArray, scale: int) -> list[list[Any]]:
    rows: list[list[Any]] = table.tolist()
    if scale == 1:
        return rows
    written = {cell: to_json(Fraction(cell, scale)) for cell in np.unique(table).tolist()}
    return [[written[cell] for cell in row] for row in rows]


def _check_keys(data: object) -> None:
    if not isinstance(data, Mapping):
        raise InputError(f"An instance must be an object with {', '.join(_REQUIRED)}; this is {quote(data)}.")
    version = data.get("format", FORMAT)
    if not isinstance(version, str) or version not in FORMATS:
        raise InputError(
            f"The format is {quote(version)}, but this version of mehga reads “{FORMAT}” to "
            f"“{FORMATS[-1]}”. If a newer mehga wrote the file, upgrade."
        )
    if missing := [key for key in _REQUIRED if key not in data]:
        raise InputError(f"The instance has no {' and no '.join(map(quote, missing))}.")
