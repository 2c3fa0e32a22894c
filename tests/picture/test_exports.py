import io
import json
import re
from functools import partial
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image

from mehga import Instance, load, solve
from mehga.compare.rules import at_random
from mehga.instances.examples import example
from mehga.model.allocation import Allocation
from mehga.picture import exports
from mehga.picture.layout import positions
from mehga.picture.palette import ENVY, house_colours
from tests.picture.named import RULED, named_group

NAMES = [
    "<b>href</b>",
    "</script>",
    "王小明",
    "Зоя\x00\x1b\uffff",
    "02",
    "2",
    r"\input{x}^^41",
    "$a_1$ & #%",
    "{{ 7*7 }}",
]
SHOWN = [name.replace("\x00\x1b\uffff", "  \ufffd") for name in NAMES]
AWKWARD = Instance.from_dict(
    {
        "title": "</title><i>\x07",
        "agents": NAMES,
        "houses": ['"><img>', "]]>"],
        "counts": [5, 4],
        "edges": list(zip(NAMES[1:], NAMES, strict=False)),
        "values": [[3, 1]],
    }
)
DEALT = Allocation(AWKWARD, (0, 1, 0, 1, 0, 1, 0, 1, 0))


@pytest.mark.parametrize("kind", exports.PICTURE_FORMATS, ids=lambda kind: kind.extension)
def test_every_format_is_repeatable_and_draws_a_bare_graph(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert kind.write(AWKWARD, DEALT) == kind.write(AWKWARD, DEALT) != kind.write(AWKWARD, None)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("by_house", [False, True])
def test_svg_keeps_names_as_text(by_house):
    root = ElementTree.fromstring(exports.write_svg(AWKWARD, DEALT, "<i>&", by_house))
    tags = {element.tag.partition("}")[2] for element in root.iter()}
    assert tags == {"svg", "rect", "g", "path", "title", "polygon", "circle", "text"}
    nodes = sorted(root.iterfind(".//*[@data-agent]"), key=lambda node: node.get("data-agent"))
    for name, node in zip(SHOWN, nodes, strict=True):
        assert " ".join(name.split()) in [element.text for element in node]
        assert node[0].text.startswith(f"{name} has ")


@pytest.mark.parametrize(
    ("write", "marks"),
    [
        (
            exports.write_svg,
            ['"badge pinned"', '"badge forbidden"', '"tie-head"', "stroke-dasharray", ">×0.5<"],
        ),
        (exports.write_tikz, ["{pinned}", "{has forbidden houses}", "dashed", r"{\ensuremath{\times}0.5}"]),
        (
            exports.write_html,
            ['"glyph"', '"dashes": true', '"from": {"enabled": true', "u00d70.5", "one-way"],
        ),
        (
            exports.write_graphml,
            ["is pinned to Loft", "must not get Loft", '"target_strength">0.5<', 'envy">6.0<'],
        ),
    ],
)
def test_files_carry_rules_strengths_and_the_label(write, marks):
    text = write(RULED, Allocation(RULED, (0, 1, 1, 1)), "Last year").decode()
    assert [mark for mark in [*marks, "Last year"] if mark not in text] == []


def test_a_hairball_is_exported_by_house_with_every_name():
    instance = named_group(60, 1, "random")
    allocation = at_random(instance)
    for write in (exports.write_svg, exports.write_tikz):
        assert write(instance, allocation) == write(instance, allocation, by_house=True)
    texts = {text.text for text in ElementTree.fromstring(exports.write_svg(instance, allocation)).iter()}
    assert texts >= {*instance.agents, *instance.houses}


def test_png_has_the_houses_colours_and_the_arrows():
    instance = example("shared-house")
    image = Image.open(io.BytesIO(exports.write_png(instance, solve(instance).assignment))).convert("RGB")
    colours = {"#" + bytes(colour).hex() for count, colour in image.getcolors(10**6) if count > 500}
    assert colours >= {*house_colours(instance), ENVY, "#ffffff"}
    assert image.width > 1500


def test_png_keeps_its_text_on_a_host_without_fonts(monkeypatch):
    bare = partial(exports.resvg_py.svg_to_bytes, skip_system_fonts=True)
    monkeypatch.setattr(exports.resvg_py, "svg_to_bytes", bare)
    instance = example("shared-house")
    # The two notes are equally wide, so only their letters differ.
    assert exports.write_png(instance, None, "ab") != exports.write_png(instance, None, "ba")


def test_tikz_escapes_names_and_provides_for_other_scripts():
    source = exports.write_tikz(AWKWARD, DEALT).decode()
    assert r"{\textbackslash{}input\{x\}\textasciicircum{}\textasciicircum{}41}" in source
    assert r"{\$a\_1\$ \& \#\%}" in source
    assert "{王小明}" in source and r"\DeclareUnicodeCharacter{738B}" in source
    assert not re.search(r"\\input|[\x00-\x09\x0b-\x1f]", source)
    bare = re.sub(r"\\[{}]", "", source)
    assert bare.count("{") == bare.count("}")


def test_graphml_carries_the_drawing_and_who_envies_whom():
    data = exports.write_graphml(AWKWARD, DEALT)
    graph = nx.read_graphml(io.BytesIO(data))
    assert [label for _, label in graph.nodes(data="label")] == SHOWN
    assert [(node["x"], -node["y"]) for node in graph.nodes.values()] == list(positions(AWKWARD))
    felt = set()
    for edge in ElementTree.fromstring(data).iterfind(".//{*}edge"):
        amounts = {field.get("key"): float(field.text) for field in edge}
        u, v = int(edge.get("source")[1:]), int(edge.get("target")[1:])
        felt |= {(u, v, amounts["source_envy"]), (v, u, amounts["target_envy"])}
    assert {arrow for arrow in felt if arrow[2]} == set(DEALT.arrows)


def test_graphml_reads_back_as_the_same_graph(tmp_path):
    instance = example("shared-house")
    (tmp_path / "graph.graphml").write_bytes(exports.write_graphml(instance, solve(instance).assignment))
    rows = [f"{name},{number},0" for number, name in enumerate(instance.agents)]
    (tmp_path / "values.csv").write_text("\n".join(["agent,Loft,Studio", *rows]))
    again = load(graph=tmp_path / "graph.graphml", values=tmp_path / "values.csv", copies=4)

    def ties(of):
        return {frozenset(tie) for tie in of.to_dict()["edges"]}

    assert ties(again) == ties(instance)


def test_the_web_page_links_to_nothing_and_keeps_names_as_data():
    page = exports.write_html(AWKWARD, DEALT).decode()
    ours = re.sub(r"<script>.*?</script>", "", page, flags=re.DOTALL)
    assert re.findall(r'(?:src|href)="([^"]*)"', ours) == ["data:,"]
    assert "<img" not in ours and "<b>href" not in ours and "<i>" not in ours
    nodes = json.loads(re.search(r'id="nodes">(.*?)</script>', page)[1])
    assert [node["title"].partition(" has ")[0] for node in nodes] == SHOWN
