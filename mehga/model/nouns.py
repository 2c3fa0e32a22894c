"""What an instance calls its agents and houses, such as students and rooms. They are plain text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from mehga.model.wording import counted, printable

if TYPE_CHECKING:
    from mehga.model.instance import Instance

_KEY = "nouns"
_LONGEST = 30


@dataclass(frozen=True)
class Nouns:
    agent: str = "agent"
    agents: str = "agents"
    house: str = "house"
    houses: str = "houses"

    def count_agents(self, number: int) -> str:
        return counted(number, self.agent, self.agents)

    def count_houses(self, number: int) -> str:
        return counted(number, self.house, self.houses)

    def reword(self, text: str) -> str:
        """Our own wording with these nouns. It must hold no name, nor “a” or “an” before a noun."""
        own = {"house": self.house, "houses": self.houses}
        if self.agent != "agent":
            own |= {"agent": self.agent, "person": self.agent, "agents": self.agents, "people": self.agents}
        own |= {word.capitalize(): capitalised(noun) for word, noun in own.items()}
        return re.sub(r"\w+", lambda word: own.get(word[0], word[0]), text)


def nouns_of(instance: "Instance") -> Nouns:
    """From `"nouns": {"agent": ["person", "people"], "house": "room"}`. Anything else there is ignored."""
    given = instance.extra.get(_KEY)
    given = given if isinstance(given, Mapping) else {}
    return Nouns(*_forms(given.get("agent"), "agent"), *_forms(given.get("house"), "house"))


def with_nouns(instance: "Instance", nouns: Nouns) -> "Instance":
    """A blank noun is the default, and a blank plural adds an s. Defaults are not stored."""
    forms = {
        "agent": _forms([nouns.agent, nouns.agents], "agent"),
        "house": _forms([nouns.house, nouns.houses], "house"),
    }
    own = {role: list(both) for role, both in forms.items() if both != (role, f"{role}s")}
    extra = {key: value for key, value in instance.extra.items() if key != _KEY}
    if nouns_of(changed := replace(instance, extra=extra | ({_KEY: own} if own else {}))) == nouns_of(
        instance
    ):
        return instance
    return changed


def capitalised(words: str) -> str:
    """Unlike `str.capitalize`, this leaves "PhD students" alone."""
    return words[:1].upper() + words[1:]


def _forms(given: object, default: str) -> tuple[str, str]:
    words = [*given[:2], "", ""] if isinstance(given, list | tuple) else [given, ""]
    one, many = (" ".join(printable(w).split())[:_LONGEST] if isinstance(w, str) else "" for w in words[:2])
    return (one, many or f"{one}s") if one else (default, f"{default}s")


def sizes(instance: "Instance") -> str:
    """As in “44 pupils · 60 ties · 52 places in 12 cabins”."""
    nouns, houses, places = nouns_of(instance), sum(map(bool, instance.counts)), sum(instance.counts)
    housing = f"{places:,} places in " * (places > houses) + nouns.count_houses(houses)
    return f"{nouns.count_agents(len(instance.agents))} · {counted(len(instance.edges), 'tie')} · {housing}"
