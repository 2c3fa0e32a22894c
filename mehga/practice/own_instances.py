"""An author's instance, made fit for an exercise. Each function raises `NotApplicable` if it cannot be."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.wording import counted

MOST_AGENTS, MOST_TYPES = 16, 8
# Types to the power of agents. An exercise goes through all of them.
MOST_WAYS = 50_000
_MOST_VALUE = 1_000_000


def graph_alone(instance: Instance, most_agents: int = MOST_AGENTS) -> Instance:
    return _simplified(instance, most_agents, ["House"], [len(instance.agents)], [[0]])


def with_plain_values(instance: Instance) -> Instance:
    """With one house for each type, in as many copies."""
    types = instance.house_types
    for unfit, reason in (
        (instance.has_rules, "It has house rules, which exercises leave out."),
        (bool(instance.sharing.wishes), "It has wishes, which exercises leave out."),
        (instance.has_strengths, "Its ties have strengths, which exercises leave out."),
        (instance.scale != 1, "Exercises need values that are whole numbers."),
        (abs(instance.scaled).max() > _MOST_VALUE, f"Exercises need values of at most {_MOST_VALUE:,}."),
        (len(types) == 1, "Everyone values all its houses alike, so there is never any envy."),
        (len(types) > MOST_TYPES, f"It has {len(types):,} types of house, and the limit is {MOST_TYPES}."),
    ):
        if unfit:
            raise NotApplicable(reason)
    names = [" or ".join([instance.houses[first], "alike"][: 1 + bool(rest)]) for first, *rest in types]
    counts = [sum(instance.counts[house] for house in houses) for houses in types]
    values = instance.scaled[:, [houses[0] for houses in types]].tolist()
    return _simplified(instance, MOST_AGENTS, names, counts, values)


def reordered(instance: Instance, order: Sequence[int]) -> Instance:
    """Agent `order[i]` becomes agent i."""
    data, agents = instance.to_dict(), [instance.agents[agent] for agent in order]
    place = {name: at for at, name in enumerate(agents)}
    edges = [e if place[e[0]] < place[e[1]] else [e[1], e[0], *e[:1:-1]] for e in data["edges"]]
    changes: dict[str, Any] = {
        "agents": agents,
        "edges": sorted(edges, key=lambda edge: (place[edge[0]], place[edge[1]])),
        "values": [data["values"][agent % len(data["values"])] for agent in order],
    }
    # Nothing that goes by name may keep a trace of the old order.
    for key in {"positions", "pinned", "forbidden"} & set(data):
        changes[key] = {name: data[key][name] for name in agents if name in data[key]}
    sharing = instance.sharing.renumbered(agents={agent: at for at, agent in enumerate(order)})
    rules = sorted(
        (replace(r, agents=tuple(sorted(r.agents))) for r in sharing.rules), key=lambda r: r.agents
    )
    wishes = {agent: tuple(sorted(named)) for agent, named in sharing.wishes.items()}
    changes |= replace(sharing, wishes=wishes, rules=tuple(rules)).to_dict(tuple(agents), instance.houses)
    return Instance.from_dict(data | changes)


def check_ways(instance: Instance, agents: int | None = None) -> None:
    agents, types = agents or len(instance.agents), len(instance.houses)
    if types**agents > MOST_WAYS:
        raise NotApplicable(
            f"{counted(agents, 'agent')} can choose among {types} types of house in {types**agents:,} ways, "
            f"and the limit is {MOST_WAYS:,}."
        )


def _simplified(
    instance: Instance, most_agents: int, houses: list[str], counts: list[int], values: list[list[int]]
) -> Instance:
    agents = instance.agents
    if len(agents) > most_agents:
        raise NotApplicable(f"It has {len(agents):,} agents, and the limit is {most_agents}.")
    if not instance.edges:
        raise NotApplicable("It has no ties.")
    edges = [(agents[u], agents[v]) for u, v in sorted(map(sorted, instance.edges))]
    parts = {"agents": agents, "houses": houses, "counts": counts, "edges": edges, "values": values}
    return replace(Instance.from_dict(parts), title=instance.title, positions=instance.positions)
