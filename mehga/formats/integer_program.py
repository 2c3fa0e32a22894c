"""An instance as an integer program in CPLEX LP format, for checking an optimum with another solver.

It is the definition of envy and nothing more, so that it can be checked by eye and shares nothing with our
solvers. Each kind of rule is one method that yields rows, listed in `_Program.rows`.
"""

import re
import textwrap
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from mehga.model import rulebook
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.numbers import approximate, ratio
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, OBJECTIVES, TOTAL_ENVY
from mehga.model.sharing import Rule

MOST_TERMS = 4_000_000
_LONGEST_LABEL, _LINE = 24, 100
_VARIABLES = (
    "gets_A_H is 1 if agent A gets house H.",
    "feels_A_B is at least A's envy of B: A's value for B's house, less A's value for their own, or 0. Each "
    "agent's values are given above their lowest, which changes no envy. A tie's strength multiplies it.",
)
_FURTHER_VARIABLES = {
    MAX_AGENT_ENVY: "worst is at least every agent's envy.",
    ENVIOUS_AGENTS: "minds_A is 1 if agent A envies anyone.",
}
_SHARING_VARIABLES = (
    "used_H is 1 if anyone gets house H, and kept_R_V_H if rule R keeps H for value V of its trait. "
    "alone_A is 1 if A shares with nobody whom they named."
)
_ALONE = (
    "The fewest alone come first, and at most {} may be. Each one fewer is spared, which outweighs all else: "
    "so an optimum below 0 says that fewer can be alone."
)

Term = tuple[Fraction | int, str]


class _Row(NamedTuple):
    name: str
    terms: Sequence[Term]
    relation: str
    bound: int


def fits(instance: Instance) -> bool:
    return _term_count(instance) <= MOST_TERMS


def _term_count(instance: Instance) -> int:
    """At most; a house that an agent values least has no term in that agent's envy."""
    sharing, agents = instance.sharing, len(instance.agents)
    named = sum(len(them) + 2 for them in sharing.wishes.values())
    named += 2 * sum(len(rule.agents) or agents for rule in sharing.rules)
    return (3 * agents + 4 * len(instance.edges) + named) * len(instance.houses)


def integer_program(instance: Instance, objective: str = TOTAL_ENVY, alone: int = 0) -> bytes:
    """Its optimum is the least `objective`, in the instance's own units, if no fewer than `alone` can be."""
    if not fits(instance):
        raise InputError(
            f"With {len(instance.edges):,} ties and {len(instance.houses):,} houses, the integer program "
            f"would have up to {_term_count(instance):,} terms; the limit is {MOST_TERMS:,}."
        )
    return "".join(f"{line}\n" for line in _lines(_Program(instance, objective, alone))).encode()


class _Program:
    def __init__(self, instance: Instance, objective: str, alone: int) -> None:
        self.instance, self.objective, self.alone = instance, objective, alone
        self.flags: list[str] = []
        self.agents, self.houses = _labels(instance.agents), _labels(instance.houses)
        self.gets = [[f"gets_{agent}_{house}" for house in self.houses] for agent in self.agents]
        # For each agent who can envy anyone: each such friend, and the strength of that.
        self.strengths: dict[int, dict[int, Fraction]] = defaultdict(dict)
        for edge, ends in enumerate(instance.edges):
            for side in (0, 1):
                if strength := instance.strength(edge, side):
                    self.strengths[ends[side]][ends[1 - side]] = strength

    def minimised(self) -> list[Term]:
        if not self.instance.sharing.wishes:
            return self._scored()
        most = sum(max(self._values(k)) * sum(them.values()) for k, them in self.strengths.items())
        return [*self._scored(), (-int(most) - len(self.agents), "spared")]

    def _scored(self) -> list[Term]:
        if self.objective == MAX_AGENT_ENVY:
            return [(1, "worst")]
        if self.objective == ENVIOUS_AGENTS:
            return [(1, self._minds(agent)) for agent in self.strengths]
        return [term for agent in self.strengths for term in self._envy(agent)]

    def binaries(self) -> Iterator[str]:
        """After `rows`, which makes the flags."""
        yield from (variable for row in [*self.gets, self.flags] for variable in row)
        if self.objective == ENVIOUS_AGENTS:
            yield from map(self._minds, self.strengths)

    def rows(self) -> Iterator[_Row]:
        for kind in (
            self._allocation,
            self._ties,
            self._objective,
            self._pins,
            self._bans,
            self._sharing,
            self._wishes,
        ):
            yield from kind()

    def _allocation(self) -> Iterator[_Row]:
        for agent, row in zip(self.agents, self.gets, strict=True):
            yield _Row(f"one_house_{agent}", [(1, variable) for variable in row], "=", 1)
        for house, count in enumerate(self.instance.counts):
            yield _Row(f"places_{self.houses[house]}", [(1, row[house]) for row in self.gets], "<=", count)

    def _ties(self) -> Iterator[_Row]:
        for agent, friends in self.strengths.items():
            values = self._values(agent)
            own = list(zip(values, self.gets[agent], strict=True))
            for friend in friends:
                theirs = [(-value, gets) for value, gets in zip(values, self.gets[friend], strict=True)]
                name = f"tie_{self.agents[agent]}_{self.agents[friend]}"
                yield _Row(name, [(1, self._feels(agent, friend)), *own, *theirs], ">=", 0)

    def _objective(self) -> Iterator[_Row]:
        for agent, friends in self.strengths.items():
            if self.objective == MAX_AGENT_ENVY:
                yield _Row(f"worst_{self.agents[agent]}", [*self._envy(agent), (-1, "worst")], "<=", 0)
            elif self.objective == ENVIOUS_AGENTS:
                minds = -max(self._values(agent)), self._minds(agent)
                for friend in friends:
                    name = f"counts_{self.agents[agent]}_{self.agents[friend]}"
                    yield _Row(name, [(1, self._feels(agent, friend)), minds], "<=", 0)

    def _pins(self) -> Iterator[_Row]:
        for agent, house in self.instance.pinned.items():
            yield _Row(f"pinned_{self.agents[agent]}", [(1, self.gets[agent][house])], "=", 1)

    def _bans(self) -> Iterator[_Row]:
        for agent, barred in self.instance.forbidden.items():
            yield _Row(f"forbidden_{self.agents[agent]}", [(1, self.gets[agent][k]) for k in barred], "=", 0)

    def _sharing(self) -> Iterator[_Row]:
        instance = self.instance
        for number, rule in enumerate(instance.sharing.rules, 1):
            name = f"{rule.kind}_{number}"
            if rule.is_ban:
                for agent, barred in zip(*rulebook.barred(instance, rule), strict=True):
                    if terms := [(1, self.gets[agent][k]) for k in barred.nonzero()[0]]:
                        yield _Row(f"{name}_{self.agents[agent]}", terms, "=", 0)
            else:
                for house in rule.houses or range(len(self.houses)):
                    yield from self._in_house(rule, number, house)

    def _in_house(self, rule: Rule, number: int, house: int) -> Iterator[_Row]:
        label, count = self.houses[house], self.instance.counts[house]
        name, there = f"{rule.kind}_{number}_{label}", [(1, row[house]) for row in self.gets]
        if rule.kind == "together":
            for u, v in pairwise(rule.agents):
                yield _Row(f"{name}_{self.agents[v]}", [there[u], (-1, self.gets[v][house])], "=", 0)
        elif rule.kind == "apart":
            yield _Row(name, [there[agent] for agent in rule.agents], "<=", 1)
        elif rule.kind == "minimums":
            self.flags.append(used := f"used_{label}")
            yield _Row(f"{name}_used", [*there, (-count, used)], "<=", 0)
            yield _Row(name, [*there, (-rule.amount, used)], ">=", 0)
        elif groups := self.instance.sharing.kept_apart(rule):
            self.flags += (kept := [f"kept_{number}_{at + 1}_{label}" for at in range(len(groups))])
            yield _Row(name, [(1, flag) for flag in kept], "<=", 1)
            for at, (group, flag) in enumerate(zip(groups, kept, strict=True), 1):
                yield _Row(f"{name}_{at}", [*(there[agent] for agent in group), (-count, flag)], "<=", 0)

    def _wishes(self) -> Iterator[_Row]:
        alone = {agent: f"alone_{self.agents[agent]}" for agent in self.instance.sharing.wishes}
        self.flags += alone.values()
        for agent, wished in self.instance.sharing.wishes.items():
            for house, label in enumerate(self.houses):
                terms = [
                    (1, alone[agent]),
                    (-1, self.gets[agent][house]),
                    *((1, self.gets[k][house]) for k in wished),
                ]
                yield _Row(f"wish_{self.agents[agent]}_{label}", terms, ">=", 0)
        if alone:
            yield _Row("fewest_alone", [(1, flag) for flag in (*alone.values(), "spared")], "<=", self.alone)

    def _values(self, agent: int) -> list[Fraction]:
        row = self.instance.scaled[agent]
        return [ratio(cell, self.instance.scale) for cell in (row - row.min()).tolist()]

    def _envy(self, agent: int) -> list[Term]:
        return [(strength, self._feels(agent, friend)) for friend, strength in self.strengths[agent].items()]

    def _feels(self, agent: int, friend: int) -> str:
        return f"feels_{self.agents[agent]}_{self.agents[friend]}"

    def _minds(self, agent: int) -> str:
        return f"minds_{self.agents[agent]}"


def _labels(names: Sequence[str]) -> list[str]:
    """Letters and digits, which every solver takes, and a number where those do not tell names apart."""
    plain = [
        re.sub("[^A-Za-z0-9]", "", unicodedata.normalize("NFKD", name))[:_LONGEST_LABEL] for name in names
    ]
    uses = Counter(plain)
    return [label if label and uses[label] == 1 else f"{label}.{at}" for at, label in enumerate(plain, 1)]


def _lines(program: _Program) -> Iterator[str]:
    instance = program.instance
    # `repr` keeps a line break in a name from ending its comment.
    notes = [
        f"Minimum Envy Graphical House Allocation: {instance.title!r}",
        f"The optimum is the least possible {OBJECTIVES[program.objective].lower()}.",
        *_VARIABLES,
        _FURTHER_VARIABLES.get(program.objective, ""),
        _SHARING_VARIABLES * instance.sharing.needs_roommates,
        _ALONE.format(program.alone) * bool(instance.sharing.wishes),
        *(
            f"Rule {at}: {rulebook.sentence(instance, rule, repr)}"
            for at, rule in enumerate(instance.sharing.rules, 1)
        ),
        *(f"Agent {label} is {name!r}" for label, name in zip(program.agents, instance.agents, strict=True)),
        *(f"House {label} is {name!r}" for label, name in zip(program.houses, instance.houses, strict=True)),
    ]
    for note in notes:
        yield from (f"\\ {line}" for line in textwrap.wrap(note, _LINE, subsequent_indent="  "))
    yield "Minimize"
    # Some solvers refuse an objective without a term.
    yield from _wrapped(["objective:", *(_sum(program.minimised()) or [f"0 {program.gets[0][0]}"])])
    yield "Subject To"
    for row in program.rows():
        yield from _wrapped([f"{row.name}:", *_sum(row.terms), f"{row.relation} {row.bound}"])
    yield "Binary"
    yield from _wrapped(program.binaries())
    yield "End"


def _sum(terms: Iterable[Term]) -> list[str]:
    written = []
    for factor, variable in terms:
        if size := approximate(Fraction(factor)):
            written.append(
                f"{'-' if size < 0 else '+'} {'' if abs(size) == 1 else f'{abs(size)} '}{variable}"
            )
    return written


def _wrapped(parts: Iterable[str]) -> Iterator[str]:
    """Solvers limit the length of a line, some to 255 characters."""
    line = ""
    for part in parts:
        if line and len(line) + len(part) > _LINE:
            yield line
            line = "  "
        line += f" {part}"
    yield line
