"""Known instances, written in the ways that people write them, to compare a reader with earlier releases.

released.json lists the cases that each release did not read rightly. To add one, run this file with that
release on the path: `PYTHONPATH=RELEASE python -P tests/formats/released.py` prints its list.
"""

import csv
import json
import random
import tempfile
from itertools import cycle, product
from pathlib import Path

import pandas as pd

import mehga

PEOPLE = {
    "plain": ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"],
    "letters": list("abcdef"),
    "numbers": ["7001", "7002", "7003", "7004", "7005", "7006"],
    "german": ["Jürgen Weiß", "Käthe Groß", "Björn Roth", "Anna Krüger", "Jörg Lang", "Uwe Schön"],
    "spanish": ["José Muñoz", "María Peña", "Inés Gil", "Raúl Díaz", "Ana López", "Iván Ruiz"],
    "western": ["Søren Ås", "Hélène Côté", "João Leão", "Zoë O’Neil", "Iñaki Sá", "Åse Müller"],
}
HOUSES = ["Loft", "Attic", "Den"]
TIES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (4, 5)]
FORMS = ["csv", "windows", "xlsx", "frame"]


def value_tables(people):
    """Each table, and the values that it stands for."""
    chance = random.Random(1)
    orders = [chance.sample(HOUSES, 3) for _ in people]
    numbers = {
        "points": [[chance.randint(0, 100) for _ in HOUSES] for _ in people],
        "stars": [[chance.randint(1, 5) for _ in HOUSES] for _ in people],
        "signed": [[chance.randint(-9, 9) for _ in HOUSES] for _ in people],
        "alike": [[3, 2, 1]] * len(people),
        "borda": [[3 - order.index(house) for house in HOUSES] for order in orders],
    }
    for kind, rows in numbers.items():
        yield kind, [["name", *HOUSES], *([p, *row] for p, row in zip(people, rows, strict=True))], rows
    rows = numbers["points"]
    yield "turned", [["house", *people], *zip(HOUSES, *rows, strict=True)], rows
    long = [[p, house, row[k]] for p, row in zip(people, rows, strict=True) for k, house in enumerate(HOUSES)]
    yield "long", [["agent", "house", "value"], *long], rows
    chosen = [[p, *order] for p, order in zip(people, orders, strict=True)]
    yield "choices", [["name", "Choice 1", "Choice 2", "Choice 3"], *chosen], numbers["borda"]
    liked = [[int(house != order[0]) for house in HOUSES] for order in orders]
    for kind, marks in {
        "ticks": (["", "x"],) * 2,
        "mixed": (["", "X"], ["", "✓"]),
        "yes": (["no", "yes"],) * 2,
    }.items():
        ticked = [[p, *(marks[n % 2][cell] for cell in liked[n])] for n, p in enumerate(people)]
        yield kind, [["name", *HOUSES], *ticked], liked


def graph_tables(people):
    pairs = [[people[u], people[v]] for u, v in TIES]
    friends = {p: [b for a, b in pairs if a == p] for p in people}
    yield "edges", [["source", "target"], *pairs]
    yield "weighted", [["source", "target", "weight"], *([*pair, n + 1] for n, pair in enumerate(pairs))]
    yield "pages", [["source", "target"], *pairs[:3], ["source", "target"], *pairs[3:]]
    yield (
        "matrix",
        [["", *people], *([a, *(int([a, b] in pairs or [b, a] in pairs) for b in people)] for a in people)],
    )
    yield "lists", [["name", "friends"], *([p, "; ".join(named)] for p, named in friends.items())]
    padded = [[p, *named, "", ""][:3] for p, named in friends.items()]
    yield "columns", [["name", "Friend 1", "Friend 2"], *padded]
    yield "numbered", [["name", "1", "2"], *padded]
    yield "rows", [["No.", "name", "friends"], *([n + 1, *pair] for n, pair in enumerate(pairs))]


def saved(rows, form, path):
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    if form == "frame":
        return frame.set_index(rows[0][0]).rename_axis(None) if set(rows[0][1:]) >= set(HOUSES) else frame
    if form == "xlsx":
        frame.to_excel(path.with_suffix(".xlsx"), index=False)
        return path.with_suffix(".xlsx")
    encoding, separator = ("cp1252", ";") if form == "windows" else ("utf-8", ",")
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return path


def cases():
    """By name: the people, the graph's table, the table of values, the true values and the form."""
    found = {}
    for (names, people), form in product(PEOPLE.items(), FORMS):
        if names in ("plain", "numbers") or form == ("frame" if names == "letters" else "windows"):
            graphs, values = list(graph_tables(people)), list(value_tables(people))
            for graph, table in [*product(graphs[:1], values), *product(graphs[1:], values[:1])]:
                found[f"{names} {form} {graph[0]} {table[0]}"] = people, graph[1], *table[1:], form
    return found


def is_read_rightly(case, folder, **options):
    people, graph, table, values, form = case
    graph, table = saved(graph, form, folder / "graph.csv"), saved(table, form, folder / "values.csv")
    try:
        read = mehga.load(graph=graph, values=table, copies=2, **options).to_dict()
    except mehga.InputError:
        return False
    rows = read["values"] if isinstance(read["values"][0], list) else [read["values"]]
    worth = {
        agent: dict(zip(read["houses"], row, strict=True)) for agent, row in zip(read["agents"], cycle(rows))
    }
    true = {p: dict(zip(HOUSES, row, strict=True)) for p, row in zip(people, values, strict=True)}
    ties = {frozenset((people[u], people[v])) for u, v in TIES}
    return worth == true and set(map(frozenset, read["edges"])) == ties


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(
            json.dumps([name for name, case in cases().items() if not is_read_rightly(case, Path(scratch))])
        )
