"""The shared JavaScript, loaded from a file on disk as an export loads it."""

import os

import pytest

import mehga.browser
from mehga.browser import script

SHARED = mehga.browser.__path__[0]


def open_script(page, folder, **sources):
    for name, source in sources.items():
        (folder / f"{name}.js").write_text(source.replace("SHARED", os.path.relpath(SHARED, folder)), "utf-8")
    file = folder / "page.html"
    file.write_text(
        f'<meta charset="utf-8"><script type="module">{script(folder / "main.js")}</script>', "utf-8"
    )
    page.goto(file.as_uri())
    page.wait_for_function("window.found")


def test_modules_keep_their_own_scope_and_run_once(page, tmp_path):
    open_script(
        page,
        tmp_path,
        counter="const name = '</script><!--é';\nlet count = 0;\nexport default () => name + ++count;",
        first="import next from './counter.js';\nconst name = next();\nexport {\n  name,\n};",
        second='export { default as again } from "./counter.js";\nexport const path = "./not-a-module.js";',
        main='import {\n  name as first,\n} from "./first.js";\nimport * as second from "./second.js";\n'
        "window.found = [first, second.again(), second.path];",
    )
    assert page.evaluate("found") == ["</script><!--é1", "</script><!--é2", "./not-a-module.js"]


def test_a_circle_of_imports_is_named(tmp_path):
    (tmp_path / "a.js").write_text('import "./b.js";')
    (tmp_path / "b.js").write_text('import "./a.js";')
    with pytest.raises(ValueError, match=r"a\.js → b\.js → a\.js"):
        script(tmp_path / "a.js")


def test_a_component_is_cleaned_up_once_and_never_under_its_own_feet(page, tmp_path):
    main = """
import wrap from "./SHARED/../ui/mounting.js";
const events = [];
const render = wrap(({ data }) => (events.push(`render ${data}`), () => events.push(`clean ${data}`)));
const host = document.documentElement.appendChild(document.createElement("div"));
const parentElement = host.attachShadow({ mode: "open" });
const overtaken = render({ parentElement, data: 1 });
overtaken();
events.push("overtaken");
const last = render({ parentElement, data: 2 });
overtaken();
events.push("leaves");
host.remove();
last();
render({ parentElement, data: 3 })?.();
overtaken();
window.found = events;
"""
    open_script(page, tmp_path, main=main)
    assert page.evaluate("found") == ["render 1", "overtaken", "clean 1", "render 2", "leaves", "clean 2"]
