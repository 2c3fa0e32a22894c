import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.datastructures import Headers
from streamlit.web.server.starlette.starlette_static_routes import create_streamlit_static_handler

from mehga.ui.assets import AssetCache

SCRIPT = b"let a = 1;\n" * 20_000


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "static").mkdir()
    (tmp_path / "static/a.js").write_bytes(SCRIPT)
    (tmp_path / "index.html").write_text("first")
    return tmp_path


@pytest.fixture
def get(folder):
    app = AssetCache(create_streamlit_static_handler(str(folder), ""), "/static/")

    def ask(path, headers=None):
        sent = []

        async def send(message):
            sent.append(message)

        raw = Headers({"accept-encoding": "gzip, br"} | (headers or {})).raw
        scope = {"type": "http", "method": "GET", "path": path, "headers": raw}
        # Playwright may have left an event loop running in this thread.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, app(scope, asyncio.Event().wait, send)).result()
        return sent[0]["status"], Headers(scope=sent[0]), b"".join(part["body"] for part in sent[1:])

    return ask


def test_a_script_is_read_once_and_sent_compressed(get, folder):
    status, headers, body = get("/static/a.js")
    assert (status, gzip.decompress(body)) == (200, SCRIPT)
    assert (headers["content-encoding"], headers["content-length"]) == ("gzip", str(len(body)))
    assert "javascript" in headers["content-type"]
    (folder / "static/a.js").unlink()
    assert get("/static/a.js") == (status, headers, body)


def test_other_requests_get_the_file_as_it_is(get):
    get("/static/a.js")
    assert get("/static/a.js", {"accept-encoding": "identity"})[2] == SCRIPT
    assert get("/static/a.js", {"range": "bytes=0-2"})[::2] == (206, b"let")


@pytest.mark.parametrize("path", ["/", "/static/missing.js"])
def test_the_page_itself_is_never_kept(get, folder, path):
    assert get(path)[2] == b"first"
    (folder / "index.html").write_text("second")
    assert get(path)[2] == b"second"
