"""Seeded groups whose people and rooms have names of a real length."""

import random

from mehga import Instance
from mehga.instances.generator import generate

FIRST = "Christopher Alexandra Wei Oluwaseun Anastasia Zoë Nathaniel Priyanka Finn Theodora Mohammed".split()  # noqa: SIM905
LAST = "McDonald Papadopoulos Al-Rashid Ito Venkataraman O'Sullivan Featherstonehaugh García-López".split()  # noqa: SIM905
ROOMS = (
    "Ensuite with garden view",
    "Top-floor studio",
    "Standard single",
    "Large corner room",
    "Ground-floor accessible",
    "Shared twin, east wing",
    "Attic with skylight",
    "Basement single",
)


def named_group(size, seed, family="small-world", **more):
    data = generate(family, size, len(ROOMS), "mostly-agreeing", seed).to_dict()
    names = [
        f"{first}{middle} {last}" for middle in ("", " J.", " K.", " M.") for first in FIRST for last in LAST
    ]
    chosen = random.Random(seed).sample(names[: max(size, len(FIRST) * len(LAST))], size)
    name_of = dict(zip(data["agents"], chosen, strict=True))
    edges = [[name_of[u], name_of[v]] for u, v in data["edges"]]
    counts = [count + 1 for count in data["counts"]]
    return Instance.from_dict(
        {
            "agents": chosen,
            "houses": ROOMS,
            "counts": counts,
            "edges": edges,
            "values": data["values"],
            **more,
        }
    )


RULED = Instance.from_dict(
    {
        "format": "mehga/2",
        "agents": ["Ana", "Ben", "Cat", "Dev"],
        "houses": ["Loft", "Studio"],
        "counts": [2, 3],
        "edges": [["Ana", "Ben", 3, 3], ["Cat", "Ben", 0, 1], ["Cat", "Dev", 2, 0.5]],
        "values": [[5, 3]],
        "pinned": {"Ana": "Loft"},
        "forbidden": {"Cat": ["Loft"]},
    }
)
