import socket
from pathlib import Path

import pytest
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from mehga.cli import main
from mehga.cli.app import announcement, stop_address_lookups
from mehga.environment.version import VERSION
from mehga.ui.admission import Admission


def test_the_command_and_the_citation_give_one_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"mehga {VERSION}\n"
    assert f"\nversion: {VERSION}\n" in (Path(__file__).parents[2] / "CITATION.cff").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--base-path", "https://example.edu/mehga"], "base path"),
        (["--base-path", "/a/../b"], "base path"),
        (["--max-visitors", "0"], "at least 1"),
    ],
)
def test_bad_hosting_flags_are_refused(capsys, flags, cause):
    assert main(["app", *flags]) == 2
    assert cause in capsys.readouterr().err


def test_the_announcement_includes_the_base_path():
    assert "http://127.0.0.1:8501/course/mehga/ " in announcement("127.0.0.1", 8501, "course/mehga")


def test_a_full_server_admits_only_those_who_were_in_before():
    admission, connected = Admission(2), {"a", "b", "c"}

    def enter(visitor, returning=False):
        return admission.enter(visitor, lambda: visitor in connected, returning=returning)

    assert [enter(visitor) for visitor in "abca"] == [True, True, False, True]
    connected.remove("a")
    assert enter("c")
    connected.add("a")
    assert not enter("d")
    assert enter("a", returning=True)


def test_a_crowd_counts_only_those_still_connected():
    admission, connected = Admission(50), set(range(10))
    for visitor in range(10):
        assert not admission.crowded
        admission.enter(str(visitor), lambda visitor=visitor: visitor in connected, returning=False)
    assert admission.crowded
    connected.pop()
    assert not admission.crowded


def test_a_strange_origin_is_refused_without_asking_any_other_host(monkeypatch):
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, getattr(net_util, name))
    for name in ("socket", "getaddrinfo"):
        monkeypatch.setattr(socket, name, lambda *_, **__: pytest.fail("It reached for the network."))
    stop_address_lookups()
    assert not is_url_from_allowed_origins("http://elsewhere.test")
