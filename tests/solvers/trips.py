"""Small seeded instances with the keys of `mehga/3`, and their allocations ranked from the JSON alone."""

import random
from contextlib import suppress
from itertools import combinations, product

import mehga


def small(seed, *, plain=False):
    """Its bans can be kept, but its other rules may clash."""
    dice = random.Random(seed)
    while True:
        agents, houses = list("abcdef"[: dice.randint(4, 6)]), list("XYZ")
        columns = [[dice.randint(0, 4) for _ in agents] for _ in houses]
        columns[2] = dice.choice(columns)
        rules = {
            "together": [dice.sample(agents, 2) for _ in range(dice.randint(1, 2))],
            "apart": [dice.sample(agents, dice.randint(2, 3))],
            "unmixed": ["Year"],
            "minimums": {house: dice.randint(2, 3) for house in dice.sample(houses, 2)},
        }
        bans = {"restricted": {"Year": {"1": dice.sample(houses, 2)}}, "floor": 1, "pinned": {"a": "Y"}}
        case = {
            "format": "mehga/3",
            "agents": agents,
            "houses": houses,
            "counts": [dice.randint(1, 3) for _ in houses],
            "edges": [
                [*pair, dice.randint(0, 2), 1] for pair in combinations(agents, 2) if dice.random() < 0.5
            ],
            "values": [list(row) for row in zip(*columns, strict=True)],
            "traits": {"Year": {agent: dice.choice("112") for agent in agents[1:]}},
            "wishes": {
                a: dice.sample(sorted({*agents} - {a}), 2) for a in agents[dice.randrange(7) :] if not plain
            },
            **{key: rule for key, rule in rules.items() if dice.random() < 0.35 and not plain},
            **{key: ban for key, ban in bans.items() if dice.random() < 0.2},
        }
        with suppress(mehga.InputError):
            mehga.Instance.from_dict(case)
            return case


def keeps_rules(case, home):
    year, only = case["traits"]["Year"], case.get("restricted", {}).get("Year", {})
    for k, house in enumerate(case["houses"]):
        inside = {agent for agent in home if home[agent] == house}
        faults = [
            len(inside) > case["counts"][k],
            0 < len(inside) < case.get("minimums", {}).get(house, 0),
            "unmixed" in case and len({year[agent] for agent in inside & year.keys()}) > 1,
            *(inside & {*group} not in (set(), {*group}) for group in case.get("together", ())),
            *(len(inside & {*group}) > 1 for group in case.get("apart", ())),
            *(house not in only.get(year.get(agent), [house]) for agent in inside),
            *(case.get("pinned", {}).get(agent, house) != house for agent in inside),
            *(case["values"][case["agents"].index(agent)][k] < case.get("floor", 0) for agent in inside),
        ]
        if any(faults):
            return False
    return True


def ranks(case, objective="total-envy", current=None, max_moves=None, prefer="value"):
    """(moves if they come first, alone, objective, envy, moves if preferred, −value), by house names."""
    worth = {
        a: dict(zip(case["houses"], row, strict=True))
        for a, row in zip(case["agents"], case["values"], strict=True)
    }
    found = {}
    for houses in product(case["houses"], repeat=len(case["agents"])):
        home = dict(zip(case["agents"], houses, strict=True))
        moves = sum(home[agent] != house for agent, house in (current or {}).items())
        if (isinstance(max_moves, int) and moves > max_moves) or not keeps_rules(case, home):
            continue
        felt = dict.fromkeys(home, 0)
        for a, b, there, back in case["edges"]:
            felt[a] += there * max(worth[a][home[b]] - worth[a][home[a]], 0)
            felt[b] += back * max(worth[b][home[a]] - worth[b][home[b]], 0)
        envy = sum(felt.values())
        scores = {"max-agent-envy": max(felt.values()), "envious-agents": sum(map(bool, felt.values()))}
        found[houses] = (
            moves * (max_moves == "fewest"),
            sum(all(home[other] != home[a] for other in them) for a, them in case["wishes"].items()),
            scores.get(objective, envy),
            envy,
            moves * (prefer == "fewest-moves"),
            -sum(worth[agent][house] for agent, house in home.items()) * (prefer != "any"),
        )
    return found


def houses_of(allocation):
    return tuple(allocation.by_name().values())
