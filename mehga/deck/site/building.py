"""The files of a site.

Browsers refuse `fetch` and module scripts from file://, and Moodle's filters may rewrite HTML. So pages are
nearly empty, and both code and data are classic scripts. Each is named after its content, so that no cache
mixes two editions.
"""

import hashlib
import json
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mehga.browser import THEME, script
from mehga.deck.course import course
from mehga.deck.deck import Deck
from mehga.deck.kinds.exercise import exercise_of
from mehga.deck.payloads import contents, payload
from mehga.deck.site.examples import example_addresses, examples_deck, taster
from mehga.deck.slides import ExerciseSlide, Slide, instance_of
from mehga.formats.writers import file_stem, instance_json
from mehga.instances.examples import EXAMPLES
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.on_screen import choices, to_browser
from mehga.practice.topics import LEVELS, TOPICS, Topic
from mehga.report.rendering import environment

FRONT_PAGE = "index.html"
EXERCISES_AT_EACH_LEVEL = 12
_COURSE = "Envy between friends"
_PAGES = {"lessons.html": "Lessons", "examples.html": "Examples", "practice.html": "Practice"}
_HERE = Path(__file__).parent
_TEMPLATES = environment(_HERE / "templates", THEME.parent)


def site_files(
    deck: Deck | None = None,
    *,
    report: Callable[[float], None] = lambda share: None,
    cancel: threading.Event | None = None,
) -> dict[str, bytes]:
    """By their path, with `/`. Without a deck, the whole course. It can be a background job.

    Raises `NotApplicable`, naming a slide that cannot be shown.
    """
    if deck is None:
        return _whole_course(report, cancel)
    if not deck.slides or deck.problems:
        raise NotApplicable(" ".join(deck.problems[:3]) or "The deck has no slides.")
    site = _Site(len(deck.slides), report, cancel)
    site.add_page(FRONT_PAGE, deck.title.strip() or "Slides", "deck.js", site.deck_data(deck))
    return site.files


def _whole_course(report: Callable[[float], None], cancel: threading.Event | None) -> dict[str, bytes]:
    lessons, examples = course(), examples_deck()
    site = _Site(
        len(lessons.slides) + len(examples.slides) + len(TOPICS) * len(LEVELS), report, cancel, _PAGES
    )
    links = {name: f"examples.html#{address}" for name, address in example_addresses().items()}
    site.add_page("lessons.html", _COURSE, "deck.js", site.deck_data(lessons) | {"examples": links})
    site.add_page("examples.html", _COURSE, "deck.js", site.deck_data(examples))
    sets = {
        f"{name}/{level}": site.add_exercises(topic, level)
        for name, topic in TOPICS.items()
        for level in LEVELS
    }
    site.add_page(
        "practice.html", _COURSE, "practice.js", {"choices": choices(EXERCISES_AT_EACH_LEVEL), "files": sets}
    )
    starts: dict[str, str] = {}
    for slide, address in zip(lessons.slides, lessons.addresses, strict=True):
        starts.setdefault(slide.section, address)
    site.add_page(
        FRONT_PAGE,
        _COURSE,
        "front.js",
        json.loads(payload(taster(), cancel=cancel)),
        template="front.html",
        lessons=starts,
        examples=len(EXAMPLES),
        topics=len(TOPICS),
        exercises=len(sets) * EXERCISES_AT_EACH_LEVEL,
    )
    return site.files


@dataclass
class _Site:
    """`parts` counts the slides and sets of exercises to come, and `menu` has the pages' names."""

    parts: int
    report: Callable[[float], None]
    cancel: threading.Event | None
    menu: dict[str, str] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    done: int = 0

    def add_page(
        self, path: str, title: str, entry: str, data: object, template: str = "page.html", **more: object
    ) -> None:
        module = json.dumps(script(_HERE / "browser" / entry))
        code = f'import(URL.createObjectURL(new Blob([{module}], {{ type: "text/javascript" }})));\n'
        self.files[path] = (
            _TEMPLATES.get_template(template)
            .render(
                path=path,
                title=title,
                menu=self.menu,
                script=self._add("code", code),
                data=self._add_data(data),
                **more,
            )
            .encode()
        )

    def deck_data(self, deck: Deck) -> dict[str, Any]:
        """See browser/deck.js."""
        listed, files = contents(deck), {}
        for index, (slide, entry) in enumerate(zip(deck.slides, listed["slides"], strict=True)):
            try:
                shown = json.loads(payload(slide, cancel=self.cancel))
            except NotApplicable as problem:
                raise NotApplicable(deck.about(index, problem)) from None
            instance = _instance_shown(slide)
            files[entry["key"]] = self._add_data(shown | {"download": instance and _download(instance)})
            self._count()
        return {"contents": listed, "files": files}

    def add_exercises(self, topic: Topic, level: int) -> str:
        """Those of the first seeds, as in the app."""
        exercises = [topic.exercise(level, seed + 1) for seed in range(EXERCISES_AT_EACH_LEVEL)]
        self._count()
        return self._add_data(
            [to_browser(each) | {"download": _download(each.instance)} for each in exercises]
        )

    def _add_data(self, data: object) -> str:
        return self._add(
            "data", f"document.currentScript.data = {json.dumps(data, separators=(',', ':'))};\n"
        )

    def _add(self, folder: str, text: str) -> str:
        content = text.encode()
        path = f"{folder}/{hashlib.sha256(content).hexdigest()[:16]}.js"
        self.files[path] = content
        return path

    def _count(self) -> None:
        if self.cancel and self.cancel.is_set():
            raise NotApplicable("It was cancelled.")
        self.done += 1
        self.report(self.done / self.parts)


def _instance_shown(slide: Slide) -> Instance | None:
    drawn = isinstance(slide, ExerciseSlide) and not slide.instance and exercise_of(slide).instance
    return drawn or instance_of(slide)


def _download(instance: Instance) -> dict[str, str]:
    return {"name": f"{file_stem(instance)}.json", "text": instance_json(instance).decode()}
