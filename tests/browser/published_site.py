"""A published site as a reader handles it, and the plain web server that it may lie on."""

import json
import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect

from mehga import Instance
from mehga.deck.kinds.exercise import exercise_of
from mehga.deck.slides import heading
from mehga.model.allocation import Allocation
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.structure.analysis import structure_of

SUBFOLDER = "pluginfile.php/12/week 3"


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def serving(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=folder)) as web:
        threading.Thread(target=web.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{web.server_port}"
        finally:
            web.shutdown()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def do_every_slide(page, deck, check):
    """`check(number)` looks at each slide once its activity is done."""
    expect(page.get_by_role("heading", level=1)).to_have_text(deck.title)
    for number, (slide, address) in enumerate(zip(deck.slides, deck.addresses, strict=True)):
        expect(page).to_have_url(re.compile(f"#{address}(/|$)"))
        expect(page.locator("article[aria-busy=false] #title")).to_have_text(heading(slide))
        ACTIVITIES[slide.kind](page, slide)
        assert page.locator("article").evaluate("slide => slide.scrollWidth <= slide.clientWidth")
        check(number)
        button(page, "Next slide").click(force=True)


def read(page, slide):
    expect(page.locator(".note math")).to_be_visible()
    expect(page.locator(".note")).to_contain_text("<img src=x")


def predict(page, slide):
    expect(page.locator(".note")).to_be_hidden()
    button(page, str(Allocation(slide.instance, slide.allocation).envy)).click()
    expect(page.locator(".verdict.right")).to_be_visible()
    expect(page.get_by_text(slide.note)).to_be_visible()
    page.locator(".board .amount").first.click()
    expect(page.locator(".advice")).to_contain_text(re.compile("envies .* is worth"))
    with page.expect_download() as download:
        button(page, "Download the instance").click()
    assert Instance.from_dict(json.loads(download.value.path().read_bytes())) == slide.instance


def swap(page, slide):
    allocation, total = Allocation(slide.instance, slide.allocation), page.locator(".board .total")
    button(page, "Hint").click()
    expect(page.locator(".advice")).to_contain_text(f"from {allocation.envy} to")
    for pair in ((0, 6), (1, 4), (2, 5)):
        for agent in pair:
            page.locator(".board .node").nth(agent).press("Enter")
        allocation = allocation.swapped(*pair)
        expect(total).to_have_text(f"Total envy {allocation.envy}")
    page.reload()
    expect(total).to_have_text(f"Total envy {allocation.envy}")


def play(page, slide):
    position, turn = page.locator(".player .position"), page.get_by_role("form", name="Your turn")
    expect(position).to_have_text(re.compile(f"^{slide.step} of"))
    expect(page.locator(".subtitle")).to_have_text(ALGORITHMS[slide.algorithm].title)
    if not slide.your_turn:
        for key in ["PageDown"] * 4 + ["ArrowRight"] * 2:
            page.keyboard.press(key)
        expect(page).to_have_url(re.compile(f"/{slide.step + 6}$"))
        page.locator(".entries tbody button").first.click()
        expect(page.get_by_role("region", name="Why")).to_contain_text("=")
        page.get_by_role("slider", name="Step").press("End")
        last = position.inner_text()
        page.locator("#title").click()
        page.keyboard.press("ArrowRight")
        expect(position).to_have_text(re.compile(f"^{slide.step} of"))
        page.go_back()
        expect(position).to_have_text(last)
        return
    while not turn.is_visible():
        page.keyboard.press("PageDown")
        expect(position).to_be_visible()
    if button(turn, "Show me").is_visible() and not turn.get_by_role("textbox").is_visible():
        button(turn, "Show me").click()
    turn.get_by_role("textbox").fill("999")
    button(turn, "Check").click()
    expect(turn.locator(".reply .wrong")).to_be_visible()


def decompose(page, slide):
    if slide.build:
        for agent in structure_of(slide.instance).treewidth.order:
            page.locator(".explorer .node").nth(agent).press("Enter")
        expect(page.locator(".said")).to_contain_text("width 2: no order does better")
        return
    page.locator(".explorer .card").first.click()
    expect(page.locator(".said")).to_contain_text("Bag 1 holds")
    page.get_by_role("tab", name="Nice form").click()
    expect(page.locator(".tools button")).to_have_count(0)


def answer(page, slide):
    task, verdict = exercise_of(slide).task, page.locator(".verdict")
    if slide.topic == "cover":
        expect(page.locator(".task h2")).to_have_text(slide.wording)
        for agent in task.key:
            page.get_by_role("checkbox", name=slide.instance.agents[agent]).check()
        button(page, "Check").click()
    else:
        for typed, said in ((task.amounts[0].answer + 1, "Not yet."), (task.amounts[0].answer, "Right.")):
            page.locator("input.answer").fill(str(typed))
            page.keyboard.press("Enter")
            expect(verdict).to_contain_text(said)
    expect(verdict).to_contain_text("Right.")
    expect(page.locator(".working")).to_be_visible()


def reveal(page, slide):
    button(page, "Show the after").click()
    expect(page.locator(".slide.revealed")).to_be_visible()


def sweep(page, slide):
    expect(page.locator(".sentence")).to_contain_text("1 of")
    page.keyboard.press("PageDown")
    expect(page.locator(".sentence")).to_contain_text("2 of")


def mark_a_witness(page, slide):
    page.get_by_role("button", name="vertex cover").click()
    expect(page.locator(".node .tag")).to_have_count(len(structure_of(slide.instance).vertex_cover.members))


def pay(page, slide):
    expect(page.locator(".board .arrow").first).to_be_attached()
    page.get_by_role("slider").press("End")
    expect(page.locator(".board .arrows .arrow")).to_have_count(0)


def read_a_finding(page, slide):
    expect(page.locator(".finding h3")).to_have_text(slide.headline)
    expect(page.locator(".plot").locator("visible=true")).to_contain_text(slide.plot.x.title)


ACTIVITIES = {
    "text": read,
    "instance": predict,
    "challenge": swap,
    "run": play,
    "decomposition": decompose,
    "exercise": answer,
    "before-and-after": reveal,
    "figure": sweep,
    "graph-figure": mark_a_witness,
    "payments": pay,
    "finding": read_a_finding,
}
