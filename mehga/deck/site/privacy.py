"""Whose data a site would make public, and the same deck with their names replaced."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any

from mehga.deck.course import course
from mehga.deck.deck import Deck
from mehga.deck.plots import read_plot, written_plot
from mehga.deck.slides import LONGEST_NOTE, LONGEST_TITLE, FindingSlide, InstanceSlide, Slide, instance_of
from mehga.instances.examples import EXAMPLES, example
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of, with_nouns
from mehga.model.sharing import Sharing
from mehga.model.wording import counted, listed
from mehga.practice.own_instances import reordered

_TEXTS = dict.fromkeys(("title", "section", "before_label", "after_label"), LONGEST_TITLE)
_TEXTS |= dict.fromkeys(("note", "wording", "headline", "sentence", "basis"), LONGEST_NOTE)
_ALLOCATIONS = ("allocation", "before", "after", "best")
# As the generator and Start from scratch name them.
_MADE_UP = re.compile(r"a\d+|[A-Z]")
_LINK = re.compile(r"(?<=#)[a-z0-9-]+")
# A shorter number, or a single letter, may as well be part of the sentence.
_TELLING = re.compile(r"\d{4}|[^\W\d_]{2}|[^\W\d_]\d")


def notice(deck: Deck) -> str:
    """What to tell the author first. Empty if all the people come from the examples, or mehga named them."""
    instances = _with_own_people(deck)
    names = list(dict.fromkeys([*(name for each in instances for name in each.agents), *_in_findings(deck)]))
    if not names:
        return ""
    names.sort(key=lambda name: not _TELLING.search(name))
    shared = ", ties, wishes, traits and rules" if any(each.sharing for each in instances) else " and ties"
    return (
        f"This deck holds {counted(len(names), 'person', 'people')} of your own: {listed(names, 6)}. "
        f"Their names, values{shared} will be public to anyone who can open the site, and can be downloaded. "
        "Even without names, someone who knows the group may recognise them."
    )


def with_names_replaced(deck: Deck) -> Deck:
    """Each of the author's own people becomes “Person 7” throughout, also in titles and notes.

    They are reordered too, since a class list's order would give them away. Unknown keys are dropped.
    """
    instances, others = _with_own_people(deck), _in_findings(deck)
    if not (instances or others):
        return deck
    aliases = _Aliases(instances, others)
    renamed = Deck(aliases.within(deck.title)[:LONGEST_TITLE], tuple(map(aliases.slide, deck.slides)))
    # A link to a slide spells out its title.
    moved = dict(zip(deck.addresses, renamed.addresses, strict=True))
    notes = (_LINK.sub(lambda link: moved.get(link[0], link[0]), slide.note) for slide in renamed.slides)
    slides = zip(renamed.slides, notes, strict=True)
    return replace(renamed, slides=tuple(replace(slide, note=note[:LONGEST_NOTE]) for slide, note in slides))


def _instances(deck: Deck) -> Iterator[Instance]:
    for slide in deck.slides:
        original = slide.question.original if isinstance(slide, InstanceSlide) and slide.question else None
        yield from filter(None, (instance_of(slide), original))


def _with_own_people(deck: Deck) -> list[Instance]:
    bundled = {each.agents for each in (*map(example, EXAMPLES), *_instances(course()))}
    return [
        each
        for each in dict.fromkeys(_instances(deck))
        if each.agents not in bundled and not all(_MADE_UP.fullmatch(name) for name in each.agents)
    ]


def _in_findings(deck: Deck) -> list[str]:
    return [name for slide in deck.slides if isinstance(slide, FindingSlide) for name in slide.people]


class _Aliases:
    def __init__(self, instances: list[Instance], others: list[str]) -> None:
        # The order repeats, but nobody can work it out without the names beside their values.
        secret = "".join(each.fingerprint for each in instances)
        self._instances, self._numbers = instances, dict[str, int]()
        for group in (*(each.agents for each in instances), others):
            for name in sorted(group, key=lambda name: _digest(secret + name)):
                self._numbers.setdefault(name, len(self._numbers) + 1)
        bearers = defaultdict(set)
        for name in self._numbers:
            for word in re.findall(r"[^\W_]+(?:['’-][^\W_]+)*", name.partition("@")[0]):
                bearers[word.capitalize() if "@" in name else word].add(name)
        # A word on its own counts only as it is written in the name, and with a capital: Will, but not will.
        self._words = {
            word: self._alias(*names) if len(names) == 1 else "someone"
            for word, names in bearers.items()
            if not word.islower() and _TELLING.search(word)
        }
        self._whole = {name.casefold(): self._alias(name) for name in self._numbers}
        self._exact = {name: self._alias(name) for name in self._numbers if _TELLING.search(name)}
        patterns = [
            "(?i:" + r"\s+".join(map(re.escape, name.split())) + ")" if " " in name else re.escape(name)
            for name in sorted(self._exact | self._words, key=len, reverse=True)
        ]
        self._mention = re.compile(rf"(?<![^\W_])(?:{'|'.join(patterns) or '(?!)'})(?![^\W_])")

    def within(self, text: str) -> str:
        def alias(found: re.Match[str]) -> str:
            whole = self._whole.get(" ".join(found[0].split()).casefold(), "someone")
            return self._exact.get(found[0]) or self._words.get(found[0]) or whole

        return self._mention.sub(alias, text)

    def slide(self, slide: Slide) -> Slide:
        given: dict[str, Any] = {each.name: getattr(slide, each.name) for each in fields(slide)}
        changes: dict[str, Any] = {
            name: self.within(given[name])[:longest] for name, longest in _TEXTS.items() if name in given
        }
        if isinstance(slide, FindingSlide):
            changes |= {"plot": read_plot(written_plot(slide.plot, self.within)), "people": ()}
        if (instance := instance_of(slide)) in self._instances and instance:
            order = self._order(instance)
            changes["instance"] = self._instance(instance)
            for name in filter(given.get, _ALLOCATIONS):
                changes[name] = tuple(given[name][agent] for agent in order)
            if tree := given.get("decomposition"):
                bags = tuple(tuple(sorted(map(order.index, bag))) for bag in tree.bags)
                changes["decomposition"] = replace(tree, bags=bags)
            if question := given.get("question"):
                root = self._alias(question.root) if question.root in self._numbers else ""
                own = question.original in self._instances
                original = self._instance(question.original) if own else question.original
                changes["question"] = replace(question, root=root, original=original)
        return replace(slide, **changes)

    def _alias(self, name: str) -> str:
        return f"Person {self._numbers[name]}"

    def _order(self, instance: Instance) -> list[int]:
        return sorted(range(len(instance.agents)), key=lambda agent: self._numbers[instance.agents[agent]])

    def _instance(self, instance: Instance) -> Instance:
        renamed = replace(
            instance,
            agents=tuple(map(self._alias, instance.agents)),
            houses=self._distinct(instance.houses),
            title=self.within(instance.title),
            description=self.within(instance.description),
            positions={self._alias(name): point for name, point in instance.positions.items()},
            sharing=self._sharing(instance.sharing),
            extra={"scored_from": instance.scored_from} if instance.scored_from else {},
        )
        return reordered(with_nouns(renamed, nouns_of(instance)), self._order(instance))

    def _sharing(self, sharing: Sharing) -> Sharing:
        """A trait that no rule goes by is left out. The text of the others may hold names."""
        used = [trait for trait in sharing.traits if any(rule.trait == trait for rule in sharing.rules)]
        values = [value for trait in used for value in sharing.traits[trait].values()]
        texts = list(dict.fromkeys(["", *used, *values, *(rule.value for rule in sharing.rules)]))
        new = dict(zip(texts, self._distinct(texts), strict=True))
        return Sharing(
            sharing.wishes,
            {new[trait]: {who: new[own] for who, own in sharing.traits[trait].items()} for trait in used},
            tuple(replace(rule, trait=new[rule.trait], value=new[rule.value]) for rule in sharing.rules),
        )

    def _distinct(self, texts: Sequence[str]) -> tuple[str, ...]:
        new = [self.within(text) for text in texts]
        return tuple(f"{text} ({at + 1})" if new.count(text) > 1 else text for at, text in enumerate(new))


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()
