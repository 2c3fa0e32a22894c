"""The allocations that are stored with an instance, in a file, a link or the autosave.

They are stored by name, and without any claim about them: envy and proofs are found again on opening.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from mehga.model import checks
from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.numbers import exact
from mehga.model.objective import FEWEST, OBJECTIVES
from mehga.payments.money import read_total
from mehga.questions.changes import FIGURES, Baseline
from mehga.ui.version import ANSWER, BASELINE, HIGHEST, OWN, TRADE_OFF, Held, OtherAnswer, Version

KEY = "mehga/answer"
_VERSION = 1


def written(version: Version) -> dict[str, Any]:
    """The key to add to a stored document. There is none if there is nothing to keep."""
    instance, usual = version.instance, Version(version.instance)
    kept = {
        key: part.write(value, instance)
        for key, part in PARTS.items()
        if (value := getattr(version, part.field)) != getattr(usual, part.field)
    }
    if version.answer and not version.settled:
        kept["searching"] = True
    return {KEY: {"version": _VERSION, **kept}} if kept else {}


def for_file(version: Version) -> Instance:
    instance = version.instance
    results = replace(version, settled=True, other_answers=(), attempt=None, shuffle=None)
    return replace(instance, extra={**instance.extra, **written(results)})


def take_from_file(version: Version, notes: list[str]) -> Version:
    """What cannot be used stays in the instance, uninterpreted."""
    extra, problems = dict(version.instance.extra), list[str]()
    opened = read(extra.pop(KEY), version, problems)
    notes += problems
    return opened if problems else replace(opened, instance=replace(version.instance, extra=extra))


def read(saved: object, version: Version, notes: list[str]) -> Version:
    """Adds to `version` each part that fits its instance, and to `notes` why another does not."""
    if not isinstance(saved, Mapping) or saved.get("version") != _VERSION:
        notes.append(
            "The saved allocation is damaged or from a newer mehga, so the instance is solved afresh."
        )
        return version
    parts = dict[str, Any]()
    for key, part in PARTS.items():
        try:
            if key in saved:
                parts[part.field] = part.read(saved[key], version.instance)
        except InputError as error:
            notes.append(f"The saved {quote(key)} was left out. {error}")
    if "baseline" not in parts:
        parts.pop("max_moves", None)
    return replace(version, **parts, settled="answer" in parts and not saved.get("searching"))


def _as_it_is(value: object, instance: Instance) -> object:
    return value


def _objective(saved: object, instance: Instance) -> str:
    if not isinstance(saved, str) or saved not in OBJECTIVES:
        raise InputError(f"There is no objective {quote(saved)}.")
    return saved


def _shown(saved: object, instance: Instance) -> str:
    return str(saved) if saved in (OWN, BASELINE, TRADE_OFF, HIGHEST) else ANSWER


def _max_moves(saved: object, instance: Instance) -> int | str:
    return FEWEST if saved == FEWEST else checks.whole_number(saved, "It")


def _by_name(held: Held, instance: Instance) -> dict[str, str]:
    return Allocation(instance, held).by_name()


def _held(saved: object, instance: Instance) -> Held:
    allocation = Allocation.from_names(instance, _mapping(saved))
    if allocation.broken_rules:
        raise InputError(f"It breaks a rule: {allocation.broken_rules[0]}")
    return allocation.held


def _written_baseline(baseline: Baseline, instance: Instance) -> dict[str, Any]:
    homes = {agent: home for agent, home in zip(instance.agents, baseline.homes, strict=True) if home}
    # The other figures are stored only if they could not be measured again.
    fits = baseline.allocation(instance)
    names = FIGURES[:2] if fits and Baseline.of(fits, baseline.label) == baseline else FIGURES
    figures = dict(zip(names, map(str, baseline.figures or ()), strict=False))
    return {"label": baseline.label, "allocation": homes, **figures}


def _baseline(saved: object, instance: Instance) -> Baseline:
    parts = _mapping(saved)
    homes, kept = _mapping(parts.get("allocation")), FIGURES if "alone" in parts else FIGURES[:2]
    baseline = Baseline(
        checks.text(parts.get("label"), "Its label"),
        tuple(checks.text(homes[agent], "A house") if agent in homes else None for agent in instance.agents),
        tuple(exact(parts.get(name)) for name in kept) if "envy" in parts else None,
    )
    return baseline if "alone" in parts else baseline.measured(instance)


def _written_answers(answers: tuple[OtherAnswer, ...], instance: Instance) -> list[dict[str, Any]]:
    return [each._asdict() | {"held": _by_name(each.held, instance)} for each in answers]


def _answers(saved: object, instance: Instance) -> tuple[OtherAnswer, ...]:
    return tuple(
        OtherAnswer(
            checks.text(each.get("algorithm"), "An algorithm"),
            _objective(each.get("objective"), instance),
            _held(each.get("held"), instance),
            each.get("settled") is True,
        )
        for each in map(_mapping, checks.as_list(saved, "It"))
    )


def _mapping(saved: object) -> Mapping[str, Any]:
    if not isinstance(saved, Mapping):
        raise InputError(f"It must be an object, not {quote(saved)}.")
    return saved


class Part(NamedTuple):
    """How a field of `Version` is stored, unless it has its default. `read` raises `InputError`."""

    field: str
    write: Callable[[Any, Instance], object]
    read: Callable[[object, Instance], object]


# Readers skip keys that they do not know, so a new row needs no new version.
PARTS = {
    "objective": Part("objective", _as_it_is, _objective),
    "shown": Part("shown", _as_it_is, _shown),
    ANSWER: Part("answer", _by_name, _held),
    OWN: Part("own", _by_name, _held),
    TRADE_OFF: Part("trade_off", _by_name, _held),
    BASELINE: Part("baseline", _written_baseline, _baseline),
    "max-moves": Part("max_moves", _as_it_is, _max_moves),
    "rent": Part("rent", _as_it_is, lambda saved, instance: read_total(saved).typed),
    "subsidised": Part("subsidised", _as_it_is, lambda saved, instance: saved is True),
    "attempt": Part("attempt", _by_name, _held),
    "shuffle": Part("shuffle", _by_name, _held),
    "other-answers": Part("other_answers", _written_answers, _answers),
}
