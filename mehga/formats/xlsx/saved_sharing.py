"""The sheets of an instance's workbook that hold its wishes, its traits and the rules of `mehga/3`."""

from collections.abc import Callable
from typing import Any

from mehga.formats.xlsx.writing import Rows
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.wording import listed

_WISHES, _TRAITS, _RULES = "Wishes", "Traits", "Sharing"
_FORMS = (
    "“together” or “apart” and the agents; “unmixed” and a trait; “restricted”, a trait, its value and the "
    "houses; “minimums”, a number and the houses; or “floor” and a number"
)


def sharing_sheets(instance: Instance) -> dict[str, Rows]:
    agents, sharing = instance.agents, instance.sharing
    wishes = [[agents[who], *(agents[k] for k in them)] for who, them in sharing.wishes.items()]
    traits = [[name, *(own.get(k, "") for own in sharing.traits.values())] for k, name in enumerate(agents)]
    rules = [
        [
            rule.kind,
            *filter(None, [rule.trait, rule.value]),
            *[rule.amount] * (rule.kind in ("minimums", "floor")),
            *(agents[k] for k in rule.agents),
            *(instance.houses[k] for k in rule.houses),
        ]
        for rule in sharing.rules
    ]
    sheets: dict[str, list[list[Any]]] = {
        _WISHES: [["agent", "wishes to share with"], *wishes],
        _TRAITS: [["agent", *sharing.traits], *traits * bool(sharing.traits)],
        _RULES: [["rule", "details"], *rules],
    }
    return {title: rows for title, rows in sheets.items() if rows[1:]}


def sharing_document(rows_of: Callable[[str], list[list[str]]]) -> dict[str, Any]:
    """The keys of the instance format, given the rows of the sheet with each title."""
    for title, heading in ((_WISHES, "agent"), (_TRAITS, "agent"), (_RULES, "rule")):
        if any(row[0].lower() != heading for row in rows_of(title)[:1]):
            raise InputError(
                f"Sheet “{title}” must start with its row of headings, the first being “{heading}”."
            )
    found: dict[str, Any] = {"together": [], "apart": [], "unmixed": []}
    found |= {"wishes": {}, "traits": {}, "restricted": {}, "minimums": {}}
    for agent, *others in rows_of(_WISHES)[1:]:
        found["wishes"].setdefault(agent, []).extend(filter(None, others))
    header, *people = rows_of(_TRAITS) or [[]]
    for column in range(1, max(map(len, [header, *people]))):
        name = "".join(header[column : column + 1])
        cells = [(row[0], row[column]) for row in people if any(row[column : column + 1])]
        held = found["traits"].setdefault(name, {}) if name or cells else {}
        for agent, value in cells:
            _set(held, agent, value, f"Sheet “{_TRAITS}”: the {quote(name)} of {quote(agent)}")
    for kind, *rest in rows_of(_RULES)[1:]:
        match [kind.lower(), *filter(None, rest)]:
            case ["together" | "apart" as key, *group]:
                found[key].append(group)
            case ["unmixed", *traits] if traits:
                found["unmixed"] += traits
            case ["restricted", trait, value, *houses]:
                found["restricted"].setdefault(trait, {}).setdefault(value, []).extend(houses)
            case ["minimums" | "minimum", least, *houses] if houses:
                for house in houses:
                    _set(found["minimums"], house, least, f"Sheet “{_RULES}”: the minimum of {quote(house)}")
            case ["floor", least]:
                _set(found, "floor", least, f"Sheet “{_RULES}”: the floor")
            case said:
                raise InputError(f"Sheet “{_RULES}”: a row says {listed(said)}. It may say {_FORMS}.")
    return found


def _set(known: dict[str, Any], key: str, value: str, what: str) -> None:
    if known.setdefault(key, value) != value:
        raise InputError(f"{what} is given as both {quote(known[key])} and {quote(value)}.")
