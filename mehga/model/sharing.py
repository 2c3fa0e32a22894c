"""What `mehga/3` adds to an instance: wishes, traits, and rules on who shares a house."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_TIES
from mehga.model.numbers import BoolArray, IntArray, exact, to_json
from mehga.model.rules import Names, by_agent
from mehga.model.wording import listed

KEYS = ("wishes", "together", "apart", "traits", "unmixed", "restricted", "minimums", "floor")
Kind = Literal["pinned", "forbidden", "together", "apart", "unmixed", "restricted", "minimums", "floor"]
_KINDS: tuple[Kind, ...] = ("together", "apart", "unmixed", "restricted", "minimums", "floor")


@dataclass(frozen=True)
class Rule:
    """`kind` is its key in the instance format, and says which of the other fields it has.

    pinned, forbidden: one of `agents`, and `houses`. together, apart: `agents`. unmixed: `trait`.
    restricted: `trait`, its `value`, and `houses`. minimums: `houses` and `amount`. floor: `amount`.
    """

    kind: Kind
    agents: tuple[int, ...] = ()
    houses: tuple[int, ...] = ()
    trait: str = ""
    value: str = ""
    amount: Fraction | int = 0

    @property
    def is_ban(self) -> bool:
        """It only says which houses an agent may have, whoever else is there."""
        return self.kind in ("pinned", "forbidden", "restricted", "floor")


class Clash(InputError):
    """No allocation can keep all of `rules`, with the cap on moves if `with_moves`."""

    def __init__(self, message: str, rules: Iterable[Rule] = (), with_moves: bool = False) -> None:
        super().__init__(message)
        self.rules, self.with_moves = tuple(rules), with_moves


@dataclass(frozen=True)
class Sharing:
    """Agents and houses are numbers. `rules` has no pins or bans, which the instance holds itself.

    It puts itself in a standard form, so equal ones are written alike. It is false when it holds nothing.
    """

    wishes: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    traits: Mapping[str, Mapping[int, str]] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()

    def __post_init__(self) -> None:
        wishes = {who: tuple(dict.fromkeys(k for k in them if k != who)) for who, them in self.wishes.items()}
        traits = {name: dict(sorted(held.items())) for name, held in self.traits.items()}
        object.__setattr__(self, "wishes", {who: them for who, them in sorted(wishes.items()) if them})
        object.__setattr__(self, "traits", traits)
        object.__setattr__(self, "rules", _standard(self.rules))

    def __bool__(self) -> bool:
        return bool(self.wishes or self.traits or self.rules)

    @property
    def needs_roommates(self) -> bool:
        """It matters who is in a house with whom, so houses that are valued alike are not interchangeable."""
        return bool(self.wishes) or not all(rule.is_ban for rule in self.rules)

    def of_kind(self, kind: Kind) -> list[Rule]:
        return [rule for rule in self.rules if rule.kind == kind]

    def by_value(self, trait: str) -> dict[str, list[int]]:
        groups: dict[str, list[int]] = {}
        for agent, value in self.traits[trait].items():
            groups.setdefault(value, []).append(agent)
        return groups

    def having(self, trait: str, value: str) -> list[int]:
        return self.by_value(trait).get(value, [])

    def units(self) -> list[tuple[int, ...]]:
        """The groups that must be together, with those that overlap joined."""
        unit_of: dict[int, frozenset[int]] = {}
        for rule in self.of_kind("together"):
            joined = frozenset(rule.agents).union(*{unit_of[k] for k in rule.agents if k in unit_of})
            unit_of |= dict.fromkeys(joined, joined)
        return sorted(tuple(sorted(unit)) for unit in set(unit_of.values()))

    def alone(self, held: Sequence[int]) -> tuple[int, ...]:
        """The agents who share with none of those whom they wished for."""
        return tuple(who for who, them in self.wishes.items() if all(held[k] != held[who] for k in them))

    def judge(self, rows: IntArray) -> tuple[BoolArray, IntArray]:
        """For an allocation in each row: which keep the rules but for bans, and how many are alone."""
        kept, alone = np.ones(len(rows), dtype=np.bool_), np.zeros(len(rows), dtype=np.int64)
        for rule in self.rules:
            if rule.kind == "together":
                kept &= np.ptp(rows[:, rule.agents], axis=1) == 0
            elif rule.kind == "minimums":
                for house in rule.houses:
                    size = (rows == house).sum(axis=1)
                    kept &= (size == 0) | (size >= rule.amount)
            elif len(groups := self.kept_apart(rule)) > 1:
                numbers = np.repeat(np.arange(len(groups)), list(map(len, groups)))
                keys = np.sort(rows[:, np.concatenate(groups)] * len(groups) + numbers, axis=1)
                kept &= ((np.diff(keys) == 0) | (np.diff(keys // len(groups)) > 0)).all(axis=1)
        for agent, wished in self.wishes.items():
            alone += (rows[:, wished] != rows[:, [agent]]).all(axis=1)
        return kept, alone

    def kept_apart(self, rule: Rule) -> list[list[int]]:
        """The groups of which no house may hold two: the values of an unmixed trait, or single agents."""
        if rule.kind == "unmixed":
            return list(self.by_value(rule.trait).values())
        return [[agent] for agent in rule.agents if rule.kind == "apart"]

    def renumbered(
        self, agents: Mapping[int, int] | None = None, houses: Mapping[int, int] | None = None
    ) -> "Sharing":
        """From old numbers to new ones. Whoever or whatever is left out has gone; None changes nothing."""

        def kept(numbers: tuple[int, ...], new: Mapping[int, int] | None) -> tuple[int, ...]:
            return numbers if new is None else tuple(new[number] for number in numbers if number in new)

        return Sharing(
            {new: kept(them, agents) for who, them in self.wishes.items() for new in kept((who,), agents)},
            {
                name: {new: value for who, value in held.items() for new in kept((who,), agents)}
                for name, held in self.traits.items()
            },
            tuple(
                replace(rule, agents=kept(rule.agents, agents), houses=kept(rule.houses, houses))
                for rule in self.rules
            ),
        )

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], agents: Names, houses: Names, notes: list[str]) -> "Sharing":
        """From the keys of the instance format, or `InputError`."""
        reader = _Reader(data, agents, houses, notes)
        return cls(reader.wishes(), reader.traits, tuple(reader.rules()))

    def to_dict(self, agents: Names, houses: Names) -> dict[str, Any]:
        restricted: dict[str, dict[str, list[str]]] = {}
        for rule in self.of_kind("restricted"):
            restricted.setdefault(rule.trait, {})[rule.value] = [houses[k] for k in rule.houses]
        parts = {
            "wishes": {agents[who]: [agents[k] for k in them] for who, them in self.wishes.items()},
            "together": [[agents[k] for k in rule.agents] for rule in self.of_kind("together")],
            "apart": [[agents[k] for k in rule.agents] for rule in self.of_kind("apart")],
            "traits": {name: {agents[k]: own[k] for k in own} for name, own in self.traits.items()},
            "unmixed": [rule.trait for rule in self.of_kind("unmixed")],
            "restricted": restricted,
            "minimums": {houses[k]: rule.amount for rule in self.of_kind("minimums") for k in rule.houses},
        }
        floor = {rule.kind: to_json(Fraction(rule.amount)) for rule in self.of_kind("floor")}
        return {key: part for key, part in parts.items() if part} | floor


def _standard(rules: Iterable[Rule]) -> tuple[Rule, ...]:
    """A later floor, minimum or restriction replaces the earlier one. Rules that ask nothing are dropped."""
    minimums: dict[int, Fraction | int] = {}
    found: dict[object, Rule] = {}
    for rule in rules:
        if rule.kind == "minimums":
            minimums |= dict.fromkeys(rule.houses, rule.amount)
        elif rule.kind not in ("together", "apart") or len(set(rule.agents)) > 1:
            found[rule.kind, frozenset(rule.agents), rule.trait, rule.value] = replace(
                rule, agents=tuple(dict.fromkeys(rule.agents)), houses=tuple(sorted(set(rule.houses)))
            )
    for least in sorted(set(minimums.values()) - {0, 1}):
        those = tuple(sorted(house for house in minimums if minimums[house] == least))
        found[least] = Rule("minimums", houses=those, amount=int(least))
    return tuple(sorted(found.values(), key=lambda rule: (_KINDS.index(rule.kind), rule.trait)))


class _Reader:
    def __init__(self, data: Mapping[str, Any], agents: Names, houses: Names, notes: list[str]) -> None:
        self._data, self._agents, self._notes = data, agents, notes
        self._agent_numbers = {agent: number for number, agent in enumerate(agents)}
        self._house_numbers = {house: number for number, house in enumerate(houses)}
        self._named = 0
        self.traits = {name: self._trait(name, held) for name, held in _items(data.get("traits"), "“traits”")}

    def wishes(self) -> dict[int, tuple[int, ...]]:
        wishes = {
            who: self._group(them, f"The wish list of {quote(self._agents[who])}")
            for who, them in by_agent(self._data.get("wishes"), "“wishes”", "a list of agents", self._agents)
            if them is not None
        }
        if selves := [self._agents[who] for who, them in wishes.items() if who in them]:
            self._notes.append(f"A wish to share with oneself was dropped for {listed(selves)}.")
        return wishes

    def rules(self) -> Iterator[Rule]:
        for kind in _KINDS[:2]:
            for number, group in enumerate(self._list(kind), 1):
                place = f"Group {number} of “{kind}”"
                if len(set(members := self._group(group, place))) < 2:
                    self._notes.append(f"{place} was dropped, as it names fewer than two agents.")
                yield Rule(kind, members)
        for name in self._list("unmixed"):
            yield Rule("unmixed", trait=self._known_trait(name, "“unmixed”"))
        for name, limits in _items(self._data.get("restricted"), "“restricted”"):
            yield from self._restrictions(self._known_trait(name, "“restricted”"), limits)
        for house, thing in _items(self._data.get("minimums"), "“minimums”"):
            number = checks.house_number(house, self._house_numbers, "A house in “minimums”")
            least = checks.whole_number(thing, f"The minimum of {quote(house)}")
            yield Rule("minimums", houses=(number,), amount=least)
        if (floor := self._data.get("floor")) is not None:
            try:
                yield Rule("floor", amount=exact(floor))
            except InputError:
                raise InputError(f"“floor” must be a number, not {quote(floor)}.") from None

    def _restrictions(self, trait: str, limits: Any) -> Iterator[Rule]:
        for value, things in _items(limits, f"The restrictions on {quote(trait)}"):
            whom = f"those whose {quote(trait)} is {quote(value)}"
            houses = checks.as_list(things, f"The houses for {whom}")
            numbers = (checks.house_number(k, self._house_numbers, f"A house for {whom}") for k in houses)
            if value not in self.traits[trait].values():
                self._notes.append(f"A rule restricts {whom}, but there is nobody like that.")
            yield Rule("restricted", houses=tuple(numbers), trait=trait, value=value)

    def _list(self, key: str) -> Sequence[Any]:
        return () if self._data.get(key) is None else checks.as_list(self._data[key], f"“{key}”")

    def _group(self, things: Any, place: str) -> tuple[int, ...]:
        self._named += len(checks.as_list(things, place))
        if self._named > MAX_TIES:
            raise InputError(f"The wishes and groups name agents more than {MAX_TIES:,} times, the limit.")
        return tuple(checks.agent_number(thing, self._agent_numbers, place) for thing in things)

    def _trait(self, name: str, held: Any) -> dict[int, str]:
        if not name.strip():
            raise InputError("The name of a trait is empty.")
        values = {
            agent: checks.name(value, f"The {quote(name)} of {quote(self._agents[agent])}")
            for agent, value in by_agent(held, f"The trait {quote(name)}", "text", self._agents)
            if value is not None
        }
        return {agent: value for agent, value in values.items() if value.strip()}

    def _known_trait(self, thing: object, place: str) -> str:
        if (name := checks.name(thing, f"A trait in {place}")) not in self.traits:
            known = f"They are {listed(self.traits)}." if self.traits else "There are none."
            raise InputError(f"{place} names {quote(name)}, which is not among the traits. {known}")
        return name


def _items(things: Any, what: str) -> list[tuple[str, Any]]:
    if things is not None and not isinstance(things, Mapping):
        raise InputError(f"{what} must be an object with names as its keys, not {quote(things)}.")
    return [(checks.name(key, f"A key of {what}"), thing) for key, thing in (things or {}).items()]
