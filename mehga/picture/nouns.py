"""An instance's size in its own nouns."""

from mehga.model.instance import Instance
from mehga.model.nouns import Nouns, capitalised, nouns_of, with_nouns
from mehga.model.wording import counted

__all__ = ["Nouns", "capitalised", "nouns_of", "sizes", "with_nouns"]


def sizes(instance: Instance) -> str:
    """As in “44 pupils · 60 ties · 52 places in 12 cabins”."""
    nouns, houses, places = nouns_of(instance), sum(map(bool, instance.counts)), sum(instance.counts)
    housing = f"{places:,} places in " * (places > houses) + nouns.count_houses(houses)
    return f"{nouns.count_agents(len(instance.agents))} · {counted(len(instance.edges), 'tie')} · {housing}"
