"""What can be proven about treewidth: a lower bound, safe reductions, and an exact search."""

from heapq import heapify, heappop, heappush

from mehga.structure.bits import Graph, first, members, neighbours_of
from mehga.structure.budget import Budget
from mehga.structure.elimination import eliminate


def contraction_bound(graph: Graph, steps: int) -> int:
    """The largest minimum degree met while contracting ties: no minor is wider than the graph."""
    graph = list(graph)
    queue = [(friends.bit_count(), agent) for agent, friends in enumerate(graph) if friends]
    heapify(queue)
    left = len(queue)
    bound = 0
    while queue and left > bound + 1 and steps > 0:
        degree, agent = heappop(queue)
        group = graph[agent]
        if degree != group.bit_count() or not group:
            continue
        bound = max(bound, degree)
        friends = members(group)
        shared = [(graph[friend] & group).bit_count() for friend in friends]
        target = friends[shared.index(min(shared))]
        for friend in friends:
            graph[friend] ^= 1 << agent
            if friend == target:
                continue
            if graph[friend] >> target & 1:
                heappush(queue, (graph[friend].bit_count(), friend))
            else:
                graph[friend] |= 1 << target
        graph[target] |= group ^ 1 << target
        heappush(queue, (graph[target].bit_count(), target))
        graph[agent] = 0
        left -= 1
        steps -= 2 * degree
    return bound


def _is_safe(graph: Graph, group: int) -> bool:
    """Whether a neighbourhood is a clique but for one agent.

    Eliminating its owner then leaves a minor, so it cannot spoil a width that fits its bag.
    """
    suspects = group
    rest = group
    while rest:
        agent = rest.bit_length() - 1
        bit = 1 << agent
        rest ^= bit
        if strangers := group & ~graph[agent] ^ bit:
            suspects &= bit if strangers & (strangers - 1) else bit | strangers
            if not suspects:
                return False
    return True


def peel(graph: list[int], left: int, width: int) -> tuple[list[int], int]:
    """Eliminates, in place, every agent that is safe at this width: (their order, who is left)."""
    order = []
    pending = left
    while pending:
        agent = first(pending)
        pending ^= 1 << agent
        group = graph[agent]
        if group.bit_count() <= width and _is_safe(graph, group):
            order.append(agent)
            left ^= 1 << agent
            eliminate(graph, agent)
            pending |= group | (neighbours_of(graph, group) if group.bit_count() <= 4 else 0)
    return order, left


def order_within(graph: Graph, part: int, width: int, budget: Budget) -> list[int] | None:
    """An elimination order of one component that keeps to `width`, or None if there is none.

    The graph left by an elimination depends on the set eliminated and not on its order, so each
    set is tried once. Some best order ends with any given clique, so one is never branched on.
    """
    dead_ends: set[int] = set()

    def extend(graph: list[int], left: int, barred: int) -> list[int] | None:
        if left.bit_count() <= width + 1:
            return members(left)
        choices = [agent for agent in members(left) if graph[agent].bit_count() <= width]
        budget.spend(left.bit_count() + 3 * len(choices))
        safe = next((agent for agent in choices if _is_safe(graph, graph[agent])), None)
        choices = [agent for agent in choices if not last >> agent & 1] if safe is None else [safe]
        for agent in sorted(choices, key=lambda agent: graph[agent].bit_count()):
            bit = 1 << agent
            if not barred & bit and left ^ bit not in dead_ends:
                after = graph.copy()
                budget.spend(len(eliminate(after, agent)))
                # An agent that failed here fails again until one of its neighbours has gone.
                rest = extend(after, left ^ bit, barred & ~graph[agent])
                if rest is not None:
                    return [agent, *rest]
            barred |= bit
        dead_ends.add(left)
        return None

    agents = members(part)
    local = [sum(1 << agents.index(friend) for friend in members(graph[agent])) for agent in agents]
    last = max((_clique_around(local, agent) for agent in range(len(local))), key=int.bit_count)
    order = extend(local, (1 << len(local)) - 1, 0)
    return None if order is None else [agents[agent] for agent in order]


def _clique_around(graph: Graph, agent: int) -> int:
    clique, candidates = 1 << agent, graph[agent]
    while candidates:
        other = first(candidates)
        clique |= 1 << other
        candidates &= graph[other]
    return clique
