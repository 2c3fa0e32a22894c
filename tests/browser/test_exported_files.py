"""The exported pictures and the report, opened from disk with the network off."""

import itertools
import re

import pytest
from playwright.sync_api import expect

from mehga import Instance, solve
from mehga.instances.examples import EXAMPLES, example
from mehga.model.allocation import Allocation
from mehga.picture.exports import write_html, write_svg
from mehga.report.html import report_html
from tests.picture.named import named_group

MARKUP = '<a href="x">A</a>'
AWKWARD = Instance.from_dict(
    {
        "title": "<img src=x>",
        "agents": [MARKUP, "</script>", "王小明\x00", "02"],
        "houses": ["<i>Loft</i>", "Studio" * 40],
        "counts": [2, 2],
        "edges": [[MARKUP, "</script>"], ["</script>", "王小明\x00"], ["王小明\x00", "02"]],
        "values": [[3, 1]],
    }
)


@pytest.fixture
def open_file(browser, faults, tmp_path):
    context = browser.new_context(offline=True)
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))

    def show(name, data):
        (tmp_path / name).write_bytes(data)
        page.goto((tmp_path / name).as_uri())
        return page

    yield show
    context.close()


def test_the_interactive_page_explains_and_can_be_dragged(open_file, check_accessibility):
    page = open_file("picture.html", write_html(AWKWARD, solve(AWKWARD).assignment))
    expect(page.get_by_role("heading")).to_have_text("<img src=x>")
    page.get_by_role("button", name="Fit to window").click()

    def place():
        spot = page.evaluate("network.canvasToDOM(network.getPosition(0))")
        canvas = page.locator("canvas").bounding_box()
        return canvas["x"] + spot["x"], canvas["y"] + spot["y"]

    x, y = place()
    page.mouse.move(x, y, steps=3)
    expect(page.locator(".vis-tooltip")).to_contain_text(f"{MARKUP} has ")
    expect(page.locator("a, img")).to_have_count(0)
    page.mouse.down()
    page.mouse.move(x, y + 100, steps=5)
    page.mouse.up()
    assert place()[1] > y + 50
    check_accessibility(page, "body")


def test_the_interactive_page_has_room_for_long_captions(open_file):
    group = named_group(36, 1)
    page = open_file("picture.html", write_html(group, solve(group).assignment))
    page.set_viewport_size({"width": 1366, "height": 768})
    page.get_by_role("button", name="Fit to window").click()
    ink_at_the_sides = """() => {
        network.redraw();
        const canvas = document.querySelector("canvas");
        const column = (x) => canvas.getContext("2d").getImageData(x, 0, 6, canvas.height).data;
        return [0, canvas.width / 2, canvas.width - 6].map((x) => column(x).some(Boolean));
    }"""
    assert page.evaluate(ink_at_the_sides) == [False, True, False]


@pytest.mark.parametrize("values", [[1, 1], [3, 1]], ids=["tie", "arrow"])
def test_on_the_interactive_page_a_tie_passes_over_an_agent_who_is_moved_onto_it(open_file, values):
    places = {"a": [0, 0], "b": [200, 0], "c": [400, 0], "d": [200, 300]}
    houses = {"houses": ["Loft", "Shed"], "counts": [2, 2], "values": [values]}
    row = Instance.from_dict({"agents": list(places), "edges": [["a", "c"]], "positions": places, **houses})
    page = open_file("picture.html", write_html(row, Allocation(row, (1, 1, 0, 0))))
    page.get_by_role("button", name="Fit to window").click()
    # The heights at which ink differs from the top of a column of pixels, which is clear of d's name.
    inked = """([x, y]) => {
        network.redraw();
        const [top, bottom] = [-12, 12].map((down) => network.canvasToDOM({ x, y: y + down }));
        const column = document.querySelector("canvas").getContext("2d")
            .getImageData(top.x, top.y, 1, bottom.y - top.y).data;
        const rows = Array.from({ length: column.length / 4 }, (_, row) => row);
        const differs = (row) =>
            [0, 1, 2, 3].some((part) => Math.abs(column[4 * row + part] - column[part]) > 12);
        const found = rows.filter(differs);
        return found.length ? (found[0] + found.at(-1)) / 2 : null;
    }"""
    x, y = page.evaluate(
        "network.body.edges[Object.keys(network.body.edges)[0]].edgeType.getPoint(0.3)"
    ).values()
    beside = page.evaluate(inked, [x, y])
    page.evaluate("([x, y]) => network.moveNode(3, x + 15, y)", [x, y])
    assert beside and page.evaluate(inked, [x, y]) == pytest.approx(beside, abs=1.5)


def test_the_report_reads_on_a_phone_and_fits_the_printed_page(open_file, check_accessibility):
    page = open_file("report.html", report_html(solve(AWKWARD)).encode())
    expect(page.get_by_role("heading", level=1)).to_have_text("<img src=x>")
    expect(page.locator(".people tbody tr").first).to_contain_text("02")
    expect(page.locator(".people")).to_contain_text(MARKUP)
    expect(page.locator("a, img, script")).to_have_count(0)
    check_accessibility(page, "body")
    for media, width in (("screen", 390), ("print", 670)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 900})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_printed_report_is_short_and_breaks_no_name(open_file):
    instance = named_group(300, 1)
    page = open_file("report.html", report_html(solve(instance, "local-search", 0.2)).encode())
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter", page_ranges="1-9"))) <= 7
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 673, "height": 927})
    assert page.locator(".summary").bounding_box()["height"] <= 927
    broken = page.evaluate(
        """[...document.querySelectorAll(".people tbody th")].flatMap(({ firstChild: text }) =>
            [...text.data.matchAll(/[^ -]+/g)].filter(({ 0: word, index }) => {
                const range = new Range();
                range.setStart(text, index);
                range.setEnd(text, index + word.length);
                return range.getClientRects().length > 1;
            }).map(String))"""
    )
    assert broken == []


def test_no_text_overlaps_in_the_examples_as_a_browser_sets_them(open_file):
    for slug in EXAMPLES:
        page = open_file(f"{slug}.svg", write_svg(example(slug), solve(example(slug)).assignment))
        boxes = page.evaluate(
            """[...document.querySelectorAll("text")].map(text => {
                const {x, y, width, height} = text.getBBox();
                return [text.textContent, x, x + width, y + 0.1 * height, y + 0.9 * height];
            })"""
        )
        assert len(boxes) >= 2 * len(example(slug).agents)
        for one, other in itertools.combinations(boxes, 2):
            apart = one[2] <= other[1] or other[2] <= one[1] or one[4] <= other[3] or other[4] <= one[3]
            assert apart, (slug, one[0], other[0])
