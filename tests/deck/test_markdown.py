from html.parser import HTMLParser

import pytest

from mehga.deck.markdown import note_html


def elements(markup):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(markup)
    return found


def test_mathematics_becomes_mathml_and_prices_do_not():
    markup = note_html(r"**Both** $\ell^{tw} < n$ and rooms at $500 or $600.")
    assert "<msup><mi>ℓ</mi>" in markup
    assert "<mo>&lt;</mo>" in markup
    assert "rooms at $500 or $600." in markup


@pytest.mark.parametrize(
    "note",
    [
        "<img src=x> <script>1</script>",
        "![a](a.png)",
        "[a](javascript:void(0)) [b](data:text/html,b) <file:///c>",
        r"$\text{<img src=x>}$ $\text{&lt;img src=x&gt;}$",
        r"$\href{b}{a}$ $\style{color:red}{a}$",
        r"$\frac{<img src=x>$ $\left( <img src=x>$",
    ],
)
def test_text_stays_text(note):
    for tag, attributes in elements(note_html(note)):
        assert tag in ("p", "span", "code") or tag.startswith("m")
        assert not {"src", "href", "style"} & set(attributes)


def test_links_go_to_slides_examples_and_the_web():
    markup = note_html("[a](#a-ring) [b](example:terrace) [c](https://example.org/c)")
    links = [attributes["href"] for tag, attributes in elements(markup) if tag == "a"]
    assert links == ["#a-ring", "example:terrace", "https://example.org/c"]


def test_a_formula_that_cannot_be_typeset_is_shown_as_typed():
    assert "<code>x^</code>" in note_html("$x^$")
    assert "<code>" in note_html(r"$\def\a{\a\a}\a$")
