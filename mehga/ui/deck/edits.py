"""The edits that the browser asks for. It numbers and repeats them, and each is applied exactly once."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from mehga.deck.editing import with_instance
from mehga.deck.slides import ExerciseSlide, Question, Slide, SlideWithInstance, TextSlide, heading
from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.ui.deck.changing import version_of
from mehga.ui.deck.fields import FIELDS, as_kind, with_field
from mehga.ui.deck.from_screen import instance_slide
from mehga.ui.deck.history import DeckHistory
from mehga.ui.version import Version


@dataclass
class Inbox:
    """`done` is the last edit from the browser's `tab`. `problem` says why one of the latest was refused."""

    tab: str = ""
    done: int = 0
    problem: str = ""

    def receive(self, batch: Mapping[str, Any], history: DeckHistory, explored: Version) -> None:
        if batch["tab"] != self.tab:
            self.tab, self.done = batch["tab"], 0
        fresh = [each for each in batch["operations"] if each["number"] > self.done]
        if fresh:
            self.done, self.problem = fresh[-1]["number"], ""
        for operation in fresh:
            try:
                apply(history, explored, operation["kind"], operation["with"])
            except InputError as error:
                self.problem = str(error)


def apply(history: DeckHistory, explored: Version, kind: str, details: Mapping[str, Any]) -> None:
    """`explored` is the visitor's work on the other pages. Raises `InputError`."""
    match kind:
        case "undo":
            history.undo()
        case "redo":
            history.redo()
        case "rename":
            history.rename(checks.text(details["value"], "The title"))
        case "add":
            after = history.now.slides.get(details["key"])
            words = {"title": details.get("title", ""), "section": after.section if after else ""}
            if details.get("same") and isinstance(after, SlideWithInstance | ExerciseSlide):
                explored = version_of(after)
            slide = replace(_new(details["kind"], explored), **words)
            history.insert(slide, "add a slide", details["key"] if after else None)
        case _:
            _apply_to_slide(history, explored, kind, details)


def _apply_to_slide(history: DeckHistory, explored: Version, kind: str, details: Mapping[str, Any]) -> None:
    slides, key = history.now.slides, details["key"]
    if key not in slides:
        raise InputError("That slide has been changed elsewhere. Please try again.")
    slide = slides[key]
    called = quote(heading(slide))
    match kind:
        case "edit":
            name = details["name"]
            slides[key] = with_field(slide, name, details["value"])
            typed = FIELDS[name]["type"] in ("line", "text", "number")
            history.change(f"edit {called}", slides, key, run=(key, name) if typed else None)
        case "move":
            order = [other for other in slides if other != key]
            order.insert(details["to"], key)
            history.change(f"move {called}", {each: slides[each] for each in order}, key, run=(key, kind))
        case "duplicate":
            history.insert(slide, f"duplicate {called}", key)
        case "delete":
            del slides[key]
            history.change(f"delete {called}", slides, key)
        case "take-instance" if isinstance(slide, SlideWithInstance | ExerciseSlide):
            slides[key] = with_instance(slide, explored.instance)
            history.change(f"change the instance of {called}", slides, key)
        case "drop-instance" if isinstance(slide, ExerciseSlide):
            slides[key] = replace(slide, instance=None)
            history.change(f"change the instance of {called}", slides, key)


def _new(kind: str, explored: Version) -> Slide:
    if kind == "text":
        return TextSlide()
    if kind == "seeded-exercise":
        return ExerciseSlide(topic="envy")
    if kind == "prediction":
        return replace(instance_slide(explored), question=Question("envy"))
    return as_kind(instance_slide(explored), kind)
