import base64
import hashlib
import html
import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest

from mehga.cli import main
from mehga.cli.flags import worksheet as flags
from mehga.explain.text import unformatted
from mehga.practice.exercise import Numbers
from mehga.practice.figures import Blank, BoxTree, Grid
from mehga.practice.files import FILES, zipped
from mehga.practice.names import Names
from mehga.practice.topics import LEVELS, TOPICS
from mehga.practice.worksheet import Worksheet, topic_parts

AGENTS = [
    "<i>A&amp;</i>",
    r"\input{x}%",
    "{1:NM:=3}",
    "$$a_b^c$$",
    "]]>\"'~#",
    "[*Zoë",
    "@@PLUGINFILE@@",
    "李雷",
    "Nguyễn",
]
HOUSES = ["<b>{}", r"\(x\)&", "{{ 7*7 }}"]
HOSTILE = Worksheet(
    topic_parts(list(TOPICS), 3),
    7,
    1,
    "</title><i>A/B \\ 100% {x}\x01",
    Names.parse(",".join(AGENTS), ",".join(HOUSES)),
)
# The percentages that Moodle's import accepts.
GRADES = {0, 100, 90, 83.33333, 80, 75, 70, 66.66667, 60, 50, 40, 33.33333, 30, 25, 20, 16.66667, 10, 5}
CLOZE_FIELD = r"\{1:NUMERICAL:=(\d+):0\}"


@pytest.fixture(scope="module")
def sheet():
    return Worksheet(topic_parts(list(TOPICS), 2), 2024, 2)


def numbers_of(exercise):
    """All that is given and asked, without any wording."""
    instance, task = exercise.instance, exercise.task
    shown = []
    for figure in exercise.figures():
        if isinstance(figure, Grid):
            cells = [
                "?" if isinstance(cell, Blank) else unformatted(cell) for row in figure.rows for cell in row
            ]
            shown.append([[cell for cell in cells if cell == "?" or cell.isdigit()], figure.boxed])
        elif isinstance(figure, BoxTree):
            shown.append([(len(box.lines), box.source) for box in figure.boxes])
    key = [int(amount.answer) for amount in task.amounts] if isinstance(task, Numbers) else task.key
    return repr([instance.edges, instance.counts, instance.scaled.tolist(), shown, key])


def test_a_seed_gives_the_sheet_that_it_always_gave():
    """Lecturers keep seeds. If this fails, a key made today no longer fits a sheet handed out earlier."""
    sheets = [Worksheet(topic_parts(list(TOPICS), level), 1, 3).sheets for level in LEVELS]
    # This one repeated variant 2, and is the only one that is drawn again.
    topic, repeat = TOPICS["algorithm"], TOPICS["algorithm"].exercise(1, "sheet 1, variant 3")
    assert repeat.instance.edges == sheets[0][1][-1][1].instance.edges != sheets[0][2][-1][1].instance.edges
    sheets[0][2][-1] = topic, repeat
    numbers = [numbers_of(exercise) for level in sheets for sheet in level for _, exercise in sheet]
    assert hashlib.sha256("".join(numbers).encode()).hexdigest()[:16] == "2f3d46cc7e8abf99"


def test_the_command_writes_the_same_bytes_as_the_app_whatever_the_hash_order(sheet, tmp_path):
    command = [
        sys.executable,
        "-m",
        "mehga",
        "worksheet",
        "--level",
        "2",
        "--seed",
        "2024",
        "--variants",
        "2",
    ]
    subprocess.run([*command, "--out", tmp_path], env=os.environ | {"PYTHONHASHSEED": "1"}, check=True)
    archive = zipfile.ZipFile(io.BytesIO(zipped(sheet)))
    assert {name: archive.read(name) for name in archive.namelist()} == {
        path.name: path.read_bytes() for path in tmp_path.iterdir()
    }
    assert flags.TOPICS.split(", ") == list(TOPICS)


def test_variants_of_a_graph_exercise_differ():
    sheets = Worksheet(topic_parts(("cover", "elimination", "bag", "algorithm"), 1), 1, 40).sheets
    assert (
        len({(part.topic.name, exercise.instance.edges) for sheet in sheets for part, exercise in sheet})
        == 160
    )


def test_an_exercise_does_not_depend_on_the_rest_of_the_sheet_or_on_names(sheet):
    alone = Worksheet(topic_parts(("join", "bag"), 2), 2024, 3, "Other", HOSTILE.names)
    first, second = (
        {part.topic.name: numbers_of(exercise) for part, exercise in each} for each in sheet.sheets
    )
    assert all(numbers_of(exercise) == second[part.topic.name] for part, exercise in alone.sheets[1])
    assert all(first[name] != second[name] for name in TOPICS)
    assert numbers_of(TOPICS["join"].exercise(2, 2024)) != first["join"]


@pytest.mark.parametrize(
    ("kind", "blank"),
    [("html", r'<span class="blank">(\d*)<'), ("tex", r"\\blank\{(\d*)\}")],
    ids=["html", "tex"],
)
def test_only_the_key_has_answers_working_and_the_seed(sheet, kind, blank):
    paper, key = (FILES[f"{name}.{kind}"](sheet) for name in ("worksheet", "key"))
    tasks = [exercise.task for variant in sheet.sheets for _, exercise in variant]
    answers = [str(amount.answer) for task in tasks if isinstance(task, Numbers) for amount in task.amounts]
    assert re.findall(blank, key) == answers and re.findall(blank, paper) == [""] * len(answers)
    assert key.count("Answer:") == len(tasks)
    for secret in ("Answer:", "Seed 2024", " envies Ada", "the entry is"):
        assert secret in key and secret not in paper


def test_moodle_xml_follows_the_documented_format_and_marks_the_key(sheet):
    text = FILES["moodle.xml"](sheet)
    quiz = ElementTree.fromstring(text)
    assert text.startswith("<?xml") and quiz.tag == "quiz" and {each.tag for each in quiz} == {"question"}
    categories = [each.findtext("category/text") for each in quiz[::3]]
    assert len(set(categories)) == len(TOPICS) and all(path.startswith("top/") for path in categories)
    questions = [each for each in quiz if each.get("type") != "category"]
    exercises = [exercise for variants in zip(*sheet.sheets, strict=True) for _, exercise in variants]
    assert {question.get("type") for question in questions} == {"numerical", "multichoice", "cloze"}
    for question, exercise in zip(questions, exercises, strict=True):
        assert question.findtext("name/text")
        for field in map(question.find, ("questiontext", "generalfeedback")):
            files = field.findall("file[@encoding='base64'][@path='/']")
            used = re.findall('src="@@PLUGINFILE@@/(.*?)"', field.findtext("text"))
            assert field.get("format") == "html" and used == [file.get("name") for file in files]
            assert all(
                ElementTree.fromstring(base64.b64decode(file.text)).tag.endswith("svg") for file in files
            )
        answers = [
            (float(each.get("fraction")), each.findtext("text")) for each in question.findall("answer")
        ]
        assert all(abs(percent) in GRADES for percent, _ in answers)
        fields = re.findall(CLOZE_FIELD, question.findtext("questiontext/text"))
        if question.get("type") == "multichoice":
            assert [percent > 0 for percent, _ in answers] == [each.right for each in exercise.closed.options]
            assert question.findtext("single") == ("false" if exercise.closed.several else "true")
            assert sum(percent for percent, _ in answers if percent > 0) == pytest.approx(100, abs=1e-4)
            assert all(percent > 0 or percent == -100 * exercise.closed.several for percent, _ in answers)
        else:
            amounts = [exercise.closed] if exercise.closed else exercise.task.amounts
            marked = fields + [value for percent, value in answers if percent]
            assert marked == [str(amount.answer) for amount in amounts]
            assert (question.find("hint") is None) == bool(exercise.closed)
            assert bool(fields) == (question.get("type") == "cloze")
            assert [each.text for each in question.findall("answer/tolerance")] == ["0"] * len(answers)


def test_names_stay_text():
    quiz = ElementTree.fromstring(FILES["moodle.xml"](HOSTILE))
    moodle = "".join(each.findtext("text") for each in quiz.iter() if each.get("format") == "html")
    for page in (FILES["worksheet.html"](HOSTILE), FILES["key.html"](HOSTILE), moodle):
        assert "<i>" not in page and "<b>{}" not in page
        assert all(name in html.unescape(re.sub("<[^>]*>", "", page)) for name in AGENTS + HOUSES)
    ours = re.sub(f'{CLOZE_FIELD}|src="@@PLUGINFILE@@', "", moodle)
    assert not set(ours) & set("{}$@\\")
    assert re.split("(?<!/)/(?!/)", quiz[0].findtext("category/text"))[1:] == [
        "<//title><i>A//B \\ 100% {x}",
        "The envy of an allocation, level 3",
    ]
    for name in ("worksheet.tex", "key.tex"):
        source = FILES[name](HOSTILE)
        assert not any(raw in source for raw in (r"\input", "$$", "100%", r"\(x", "\x01"))
        assert r"\textbackslash{}input\{x\}\%" in source


def has_tex():
    needed = ["kpsewhich", "tikz.sty", "booktabs.sty", "phvr8t.tfm"]
    return shutil.which("pdflatex") and subprocess.run(needed, capture_output=True).returncode == 0


@pytest.mark.skipif(not has_tex(), reason="needs TeX")
def test_the_latex_fits_the_page_and_names_the_engine_for_letters_that_it_lacks(tmp_path):
    source = FILES["key.tex"](HOSTILE)
    assert r"\DeclareUnicodeCharacter{1EC5}{\~{\^{e}}}" in source
    (tmp_path / "key.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "key.tex"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace").stdout
    (error,) = re.findall("^!.*", said, re.MULTILINE)
    assert "pdfLaTeX lacks a letter" in error and "Overfull" not in said and "Output written" in said


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--topics", "envy,joins"], "no topic “joins”"),
        (["--topics", "envy,envy"], "given twice"),
        (["--topics", ","], "at least one topic"),
        (["--level", "4"], "level must be from 1 to 3"),
        (["--seed", "-1"], "seed must be"),
        (["--variants", "0"], "number of variants"),
        (["--title", " "], "title"),
        (["--title", "\udcff"], "broken Unicode"),
        (["--agent-names", "Al, Al"], "“Al” is given twice"),
        (["--house-names", "a,b,c,d"], "at most 3 house names"),
        (["--agent-names", "x" * 17], "longer than 16"),
    ],
)
def test_bad_choices_are_named_and_write_nothing(arguments, cause, tmp_path, capsys):
    assert main(["worksheet", *arguments, "--out", str(tmp_path / "new")]) == 2
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_an_edited_file_is_overwritten_only_on_request(tmp_path, capsys):
    command = ["worksheet", "--topics", "cover", "--out", str(tmp_path)]
    assert main(command) == 0
    again = [*command, "--seed", re.search(r"seed (\d+)", capsys.readouterr().out)[1]]
    assert main(again) == 0
    (tmp_path / "key.tex").write_text("my notes")
    assert main(again) == 2 and (tmp_path / "key.tex").read_text() == "my notes"
    assert main([*again, "--overwrite"]) == 0 and (tmp_path / "key.tex").read_text() != "my notes"
    assert main(["worksheet", "--topics", "cover", "--out", str(tmp_path / "key.tex")]) == 2
    assert "Could not write" in capsys.readouterr().err
