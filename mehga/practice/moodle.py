"""A worksheet as Moodle XML: a category for each exercise, holding a question for each variant.

A quiz that draws one random question from each category gives every student a variant of their own.
Names go only where Moodle expects HTML, and never inside a Cloze field, whose syntax they could break.
"""

import base64
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from markupsafe import Markup

from mehga.explain.question import Amount
from mehga.explain.text import Text, unformatted
from mehga.picture.text import printable
from mehga.practice.exercise import Exercise, MultipleChoice, Numbers
from mehga.practice.figures import Blank, BoxTree, Picture
from mehga.practice.html import drawing_svg, render, text_html
from mehga.practice.worksheet import Worksheet

# Moodle looks for Cloze fields, files and formulas in the HTML before a browser decodes it.
_INERT = str.maketrans({character: f"&#{ord(character)};" for character in "{}@$\\["})
# No name holds a control character, so these can stand for our own syntax until names have been made inert.
_OPEN, _CLOSE, _FILES = "\x01", "\x02", "\x03"
_SYNTAX = str.maketrans({_OPEN: "{", _CLOSE: "}", _FILES: "@@PLUGINFILE@@"})


def moodle_xml(worksheet: Worksheet) -> str:
    quiz = Element("quiz")
    names = [f"{_in_path(part.title)}, level {part.level}" for part in worksheet.parts]
    for at, variants in enumerate(zip(*worksheet.sheets, strict=True)):
        title = _one_line(worksheet.parts[at].title)
        name = names[at] if names.count(names[at]) == 1 else f"{names[at]} (exercise {at + 1})"
        # With no context such as $course$, the path is in the bank that is open.
        path = f"top/{_in_path(worksheet.title)}/{name}"
        _text(SubElement(quiz, "question", type="category"), "category", path)
        for number, (_, exercise) in enumerate(variants, 1):
            quiz.append(_question(f"{title}, variant {number}", exercise))
    indent(quiz)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(quiz, encoding="unicode")}\n'


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())


def _in_path(name: str) -> str:
    """A slash is written twice."""
    return _one_line(name).strip("/ ").replace("/", "//") or "mehga"


def _question(name: str, exercise: Exercise) -> Element:
    closed, task = exercise.closed, exercise.task
    amounts = task.amounts if isinstance(task, Numbers) else ()
    asked = closed or (None if amounts[1:] else amounts[0])
    kind = "cloze" if asked is None else "numerical" if isinstance(asked, Amount) else "multichoice"
    question = Element("question", type=kind)
    _text(question, "name", name)

    def fill(blank: Blank) -> Markup:
        field = f"{_OPEN}1:NUMERICAL:={amounts[blank.index].answer}:0{_CLOSE}"
        return Markup("<b>?</b>" if asked else f"({blank.letter}) {field}")

    items, prompt = exercise.figures(), closed.prompt if closed else exercise.question
    _illustrated(
        question, "questiontext", "moodle.html", exercise=exercise, items=items, prompt=prompt, fill=fill
    )
    _illustrated(question, "generalfeedback", "moodle_feedback.html", exercise=exercise)
    if isinstance(asked, Amount):
        _add_numbers(question, asked)
    elif asked:
        _add_options(question, asked)
    # The hint for an open task names the number that its closed question asks for.
    if not isinstance(closed, Amount):
        _html(question, "hint", text_html(exercise.hint))
    return question


def _add_numbers(question: Element, amount: Amount) -> None:
    slips = [(0, slip.value, slip.diagnosis) for slip in amount.slips]
    for percent, value, feedback in [(100, amount.answer, ""), *slips]:
        answer = _text(question, "answer", str(value), fraction=str(percent))
        SubElement(answer, "tolerance").text = "0"
        _feedback(answer, feedback)


def _add_options(question: Element, choice: MultipleChoice) -> None:
    """With several to tick, one wrong tick costs all the marks, so ticking everything earns none."""
    settings = {"single": str(not choice.several).lower(), "shuffleanswers": "1", "answernumbering": "abc"}
    for tag, value in settings.items():
        SubElement(question, tag).text = value
    share = 100 / sum(option.right for option in choice.options) if choice.several else 100
    for option in choice.options:
        percent = share if option.right else -100 if choice.several else 0
        answer = _html(question, "answer", text_html(option.text))
        answer.set("fraction", f"{percent:.7g}")
        _feedback(answer, option.reason)


def _illustrated(question: Element, tag: str, template: str, **context: object) -> None:
    files: dict[str, str] = {}

    def draw(figure: Picture | BoxTree) -> Markup:
        name = f"picture{len(files) + 1}.svg"
        files[name] = drawing_svg(figure)
        summary = figure.scene.summary if isinstance(figure, Picture) else figure.summary
        return Markup('<img src="{}/{}" alt="{}" class="img-fluid">').format(_FILES, name, summary)

    element = _html(question, tag, render(template, draw=draw, **context))
    for name, drawing in files.items():
        file = SubElement(element, "file", name=name, path="/", encoding="base64")
        file.text = base64.b64encode(drawing.encode()).decode()


def _feedback(answer: Element, text: Text) -> None:
    if unformatted(text):
        _html(answer, "feedback", text_html(text))


def _html(parent: Element, tag: str, html: str) -> Element:
    return _text(parent, tag, str(html).translate(_INERT).translate(_SYNTAX), format="html")


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element
