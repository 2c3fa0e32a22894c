"""`mehga inspect`."""

import argparse
import json
import math
from itertools import groupby
from typing import Any

from mehga.cli.flags.input_files import reading_options
from mehga.cli.inputs import assembly_from
from mehga.cli.layout import printable, table
from mehga.formats.graphs.ties import edges_of
from mehga.formats.loading import instance_of
from mehga.formats.options import PARTS
from mehga.formats.tables.reading import Reading
from mehga.model import rulebook
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT
from mehga.structure.analysis import Structure, structure_of
from mehga.structure.badges import has_binary_values, has_identical_values

Facts = dict[str, Any]
_NOT_PLAIN = ("notes", "rules", "algorithms", "auto", "auto_reason", "plan")
_LONGEST_RUN = 12


def run(arguments: argparse.Namespace) -> int:
    options = reading_options(arguments)
    if not (arguments.instance or arguments.graph or arguments.values):
        raise InputError("Give an instance file, a survey, --graph FILE or --values FILE.")
    outcome = assembly_from(arguments, options)
    columns = [
        entry for part in PARTS if part in outcome.readings for entry in _columns(outcome.readings[part])
    ]
    if columns and not arguments.json:  # before any question, which they help to answer
        print(_describe_columns(columns), end="\n\n", flush=True)
    outcome.check()
    if arguments.instance or (arguments.graph and arguments.values):
        facts = _instance_facts(instance_of(outcome))
    elif values := outcome.values:
        sizes = {"agents": values.size, "houses": len(values.houses)}
        facts = {"read_as": values.kind, **sizes, "notes": list(values.notes)}
    else:
        assert outcome.graph
        graph, notes = outcome.graph, list(outcome.graph.notes)
        edges = tuple((edge[0], edge[1]) for edge in edges_of(graph, options, notes))
        facts = {"read_as": graph.kind, **_graph_facts(Structure(len(graph.agents), edges)), "notes": notes}
    print(json.dumps({**facts, "columns": columns}) if arguments.json else _describe(facts))
    return 0


def _columns(reading: Reading) -> list[Facts]:
    return [
        {
            "table": reading.part,
            "column": column.letters,
            "heading": column.heading,
            "role": reading.stated_role(column).value + "?" * (column in reading.doubted),
        }
        for column in reading.table.columns
    ]


def _describe_columns(columns: list[Facts]) -> str:
    """A long run of columns with one role takes one line."""
    rows = [("Table", "Column", "Role", "Heading")]
    for (part, role), group in groupby(columns, lambda entry: (entry["table"], entry["role"])):
        run = list(group)
        if len(run) > _LONGEST_RUN:
            first, last = run[0], run[-1]
            headings = f"{first['heading']} … {last['heading']}" if first["heading"] else ""
            run = [{"column": f"{first['column']} to {last['column']}", "heading": headings}]
        rows += [
            (part, entry["column"], role, " ".join(entry["heading"].split()) or "(none)") for entry in run
        ]
    return table(rows)


def _graph_facts(structure: Structure) -> Facts:
    classes = {
        "forest": structure.is_forest,
        "tree": structure.is_tree,
        "path": structure.is_path,
        "cycle": structure.is_cycle,
        "star": structure.is_star,
        "clique": structure.is_clique,
        "degree at most 1": structure.is_matching,
        "bipartite": structure.bipartition is not None,
        "complete bipartite": structure.complete_bipartition is not None,
        "split": structure.is_split,
        "planar": structure.is_planar,
    }
    return {
        "agents": structure.n,
        "edges": len(structure.edges),
        "components": len(structure.components),
        "classes": [name for name, holds in classes.items() if holds],
        "treewidth": structure.treewidth.width,
        "treewidth_lower_bound": structure.treewidth.lower_bound,
        "treewidth_exact": structure.treewidth.exact,
        "vertex_cover": len(structure.vertex_cover.members),
        "vertex_cover_exact": structure.vertex_cover.minimum,
        "clique_modulator": len(structure.clique_modulator.members),
        "clique_modulator_exact": structure.clique_modulator.minimum,
    }


def _instance_facts(instance: Instance) -> Facts:
    from mehga.solvers.choosing.decision import decide
    from mehga.solvers.choosing.plan import make_plan
    from mehga.solvers.sharing.problem import problem_of

    decision, plan = decide(instance), make_plan(problem_of(instance), DEFAULT_TIME_LIMIT)
    return {
        **_graph_facts(structure_of(instance)),
        "houses": len(instance.houses),
        "houses_with_copies": sum(instance.counts),
        "house_types": len(instance.house_types),
        "binary_values": has_binary_values(instance),
        "identical_values": has_identical_values(instance),
        **(_sharing_facts(instance) if instance.sharing else {}),
        "notes": list(instance.notes),
        "auto": decision.chosen,
        "auto_reason": decision.reason,
        "plan": [
            {
                "core": task.core,
                "engine": task.engine.name,
                "algorithm": task.algorithm,
                "start": task.start,
                "stop": task.stop if math.isfinite(task.stop) else None,
                "share": task.share,
            }
            for task in plan.tasks
        ],
        "algorithms": [
            {
                "name": row.algorithm.name,
                "theorem": row.algorithm.source,
                "bound": row.algorithm.bound,
                "applies": row.refusal is None,
                "parameters": row.parameters or None,
                "seconds": row.seconds if row.seconds is not None and math.isfinite(row.seconds) else None,
                "memory_bytes": row.memory,
                "reason": row.refusal,
            }
            for row in decision.rows
        ],
    }


def _sharing_facts(instance: Instance) -> Facts:
    return {
        "agents_with_wishes": len(instance.sharing.wishes),
        "traits": list(instance.sharing.traits),
        "rules": [rulebook.sentence(instance, rule) for rule in rulebook.rules_of(instance)],
    }


def _describe_plan(facts: Facts) -> str:
    rows = [("Core", "Engine", "Part of", "From", "Until", "Share")]
    for task in sorted(facts["plan"], key=lambda task: (task["core"], task["start"])):
        start, stop = ("done" if task[key] is None else f"{task[key]:.3f} s" for key in ("start", "stop"))
        rows.append(
            (str(task["core"]), task["engine"], task["algorithm"], start, stop, f"{task['share']:.2g}")
        )
    lead = f"The plan for {DEFAULT_TIME_LIMIT:g} s, which a proof ends early:"
    if all(task["algorithm"] != facts["auto"] for task in facts["plan"]):
        lead = "But a first try already leaves no envy, so the plan is only that:"
    return f"{lead}\n{table(rows)}"


def _describe(facts: Facts) -> str:
    rows = [
        (key.replace("_", " ").capitalize(), _in_words(key, facts))
        for key in facts
        if key not in _NOT_PLAIN and not key.endswith(("_exact", "_lower_bound"))
    ]
    rows += [("Rule", rule) for rule in facts.get("rules", ())]
    parts = [table(rows + [("Note", note) for note in facts["notes"]])]
    if "algorithms" in facts:
        verdicts = [line for row in facts["algorithms"] for line in _verdict(row, facts["auto"])]
        parts += [table(verdicts), printable(f"auto picks {facts['auto']}. {facts['auto_reason']}")]
        parts.append(_describe_plan(facts))
    return "\n\n".join(parts)


def _in_words(key: str, facts: Facts) -> str:
    value = facts[key]
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(value) or "none"
    if facts.get(f"{key}_exact") is False:
        least = facts.get(f"{key}_lower_bound")
        return f"at most {value}" + (f", at least {least}" if least else "")
    return str(value)


def _verdict(row: Facts, chosen: str) -> list[tuple[str, str]]:
    from mehga.solvers.core import wording

    verdict = f"Does not apply. {row['reason']}"
    if row["applies"]:
        time = "no end in sight" if row["seconds"] is None else wording.duration(row["seconds"])
        verdict = f"Estimate: {time}, at most {wording.size(row['memory_bytes'])} ({row['parameters']})."
    name = f"{'*' if row['name'] == chosen else ' '} {row['name']}"
    return [(name, f"{row['theorem']}. Bound: {row['bound']}."), ("", verdict)]
