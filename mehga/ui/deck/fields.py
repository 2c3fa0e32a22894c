"""What the editor offers to change on a slide, and the slide that each change makes."""

import json
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from mehga.compare.allocations import SERIAL, TITLES
from mehga.deck.file import FORMAT, deck_from_dict
from mehga.deck.slides import (
    GRAPH_FIGURES,
    KINDS,
    LONGEST_NOTE,
    LONGEST_TITLE,
    QUESTIONS,
    ComparisonSlide,
    DamagedSlide,
    ExerciseSlide,
    FigureSlide,
    GraphFigureSlide,
    InstanceSlide,
    Question,
    Slide,
    heading,
    instance_of,
)
from mehga.formats.json_text import parse_json
from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.objective import OBJECTIVES
from mehga.practice.topics import LEVELS, MOST_SEED, TOPICS
from mehga.solvers.algorithms.registry import ALGORITHMS

# See `Field` in browser/form.js.
Field = dict[str, Any]

# The kinds that can show any instance.
VIEWS = {
    name: KINDS[name].called
    for name in (
        "instance",
        "challenge",
        "before-and-after",
        "payments",
        "run",
        "decomposition",
        "graph-figure",
        "exercise",
    )
}


def _choice(label: str, options: Mapping[Any, str], **more: object) -> Field:
    return {"type": "choice", "label": label, "options": list(options.items()), **more}


# In the order shown. A slide has those that its class has. `rare` ones are folded away.
FIELDS: dict[str, Field] = {
    "title": {"type": "line", "label": "Title", "most": LONGEST_TITLE},
    "note": {"type": "text", "label": "Note", "most": LONGEST_NOTE, "hint": "Markdown, with $mathematics$"},
    "written": {"type": "code", "label": "As it stands in the file"},
    "kind": _choice("Kind of slide", VIEWS),
    "figure": _choice("Figure", GRAPH_FIGURES),
    "question": _choice("Ask first", {"": "No question", **QUESTIONS}),
    "note_after": {"type": "flag", "label": "Show the note only after the answer"},
    "root": _choice("Parts", {}),
    "topic": _choice("Topic", {name: topic.title for name, topic in TOPICS.items()}),
    "level": _choice("Level", {level: str(level) for level in LEVELS}, narrow=True),
    "seed": {"type": "number", "label": "Seed", "least": 0, "most": MOST_SEED, "narrow": True},
    "wording": {"type": "text", "label": "Your own wording of the question", "most": LONGEST_NOTE},
    "algorithm": _choice(
        "Algorithm", {"auto": "Automatic choice"} | {n: a.title for n, a in ALGORITHMS.items()}
    ),
    "step": {"type": "number", "label": "Opening step", "least": 1, "most": 10**6},
    "your_turn": {"type": "flag", "label": "Your turn: the reader fills in the steps"},
    "build": _choice("The reader", {False: "Looks at the decomposition", True: "Builds one by elimination"}),
    "rule": _choice("Before", TITLES),
    "rent": {
        "type": "line",
        "label": "Total rent",
        "most": LONGEST_TITLE,
        "hint": "Leave it empty for subsidies",
    },
    "by_house": {"type": "flag", "label": "Draw it by house"},
    "section": {"type": "line", "label": "Section", "most": LONGEST_TITLE, "rare": True},
    "before_label": {"type": "line", "label": "Name of the before", "most": LONGEST_TITLE, "rare": True},
    "after_label": {"type": "line", "label": "Name of the after", "most": LONGEST_TITLE, "rare": True},
    "objective": _choice("Minimise", OBJECTIVES, rare=True),
    "prune": {"type": "flag", "label": "Pruning", "rare": True},
}


def form(slide: Slide) -> dict[str, Field]:
    """For each of the slide's fields, its `value` and whatever else differs from `FIELDS`."""
    if isinstance(slide, DamagedSlide):
        return {"written": {"value": json.dumps(json.loads(slide.written), indent=1, ensure_ascii=False)}}
    found: dict[str, Field] = {
        each.name: {"value": getattr(slide, each.name)} for each in fields(slide) if each.name in FIELDS
    }
    found["title"]["hint"] = heading(replace(slide, title=""))
    if isinstance(slide, FigureSlide):
        del found["figure"]
    if instance_of(slide):
        found["kind"] = {"value": slide.kind}
    if isinstance(slide, InstanceSlide):
        found |= _question_fields(slide)
        if not slide.question:
            del found["note_after"]
        found["algorithm"] |= {"label": "Algorithm, for the link to Steps", "rare": True}
    if isinstance(slide, ComparisonSlide) and not slide.rule:
        found["rule"]["options"] = [("", "The allocation that you chose"), *TITLES.items()]
    return found


def with_field(slide: Slide, name: str, value: Any) -> Slide:
    """Raises `InputError` for a value that the slide cannot take."""
    offered = form(slide)
    if name not in offered or type(value) is not type(offered[name]["value"]):
        raise InputError(f"This slide cannot take {quote(value)} as its {name}.")
    if isinstance(value, str):
        checks.text(value, f"The {name}")
    changes: dict[str, Any] = {name: value}
    match name:
        case "written":
            return deck_from_dict({"format": FORMAT, "slides": [parse_json(value)]}).slides[0]
        case "kind":
            return as_kind(slide, value)
        case "question":
            changes = {"question": Question(value) if value else None}
            if not offered[name]["value"]:
                # It was written for a slide that hid nothing, and may give the answer away.
                changes["note_after"] = bool(slide.note.strip())
        case "root":
            changes = {"question": Question("parts", value)}
        case "rule" if value:
            changes |= {"before": None, "before_label": ""}
        case "algorithm" if "step" in offered:
            changes["step"] = 1
        case "objective":
            best = getattr(slide, "best", None)
            changes |= {
                part: None for part in ("allocation", "after") if best and getattr(slide, part, 0) == best
            }
    return replace(slide, **changes)


def as_kind(slide: Slide, name: str) -> Slide:
    """Another of `VIEWS` of the same instance, with all that the two kinds share."""
    if name not in VIEWS:
        raise InputError(f"There is no kind of slide {quote(name)}.")
    kind = KINDS[name]
    parts: dict[str, Any] = {
        ComparisonSlide: {"rule": SERIAL},
        ExerciseSlide: {"topic": "envy"},
        GraphFigureSlide: {"figure": "witnesses"},
    }.get(kind, {})
    shared = {each.name for each in fields(kind)} & {each.name for each in fields(slide)}
    return kind(**parts | {part: getattr(slide, part) for part in shared})


def _question_fields(slide: InstanceSlide) -> dict[str, Field]:
    """Only a file can name the second instance that "other-ties" needs."""
    asked = slide.question.name if slide.question else ""
    options = [each for each in FIELDS["question"]["options"] if each[0] != "other-ties" or each[0] == asked]
    found: dict[str, Field] = {"question": {"value": asked, "options": options}}
    if slide.question and asked == "parts":
        below = [(agent, f"The branches below {agent}") for agent in slide.instance.agents]
        found["root"] = {"value": slide.question.root, "options": [("", "The separate groups"), *below]}
    return found
