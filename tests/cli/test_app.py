import socket
from pathlib import Path
from types import SimpleNamespace

import pytest

from mehga.cli import main
from mehga.cli.app import announcement, listen
from mehga.environment.version import VERSION
from mehga.model.errors import InputError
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


def test_the_port_is_held_from_the_moment_it_is_chosen(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        ports = [one.getsockname()[1], other.getsockname()[1]]
    monkeypatch.setattr("mehga.cli.app._USUAL_PORTS", ports)
    with listen("127.0.0.1", None) as first, listen("127.0.0.1", None) as second:
        assert [first.getsockname()[1], second.getsockname()[1]] == ports
        with pytest.raises(InputError, match="cannot listen"):
            listen("127.0.0.1", ports[0])


def test_connections_send_small_replies_at_once(monkeypatch):
    monkeypatch.setattr("mehga.cli.app._USUAL_PORTS", [0])
    with listen("127.0.0.1", None) as listener, socket.create_connection(listener.getsockname()):
        connection, _ = listener.accept()
        with connection:
            assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_the_room_gets_only_addresses_that_it_can_reach(monkeypatch):
    adapters = {
        "loopback": ("127.0.0.1", True),
        "unplugged": ("192.0.2.1", False),
        "without a lease": ("169.254.3.4", True),
        "wifi": ("192.0.2.7", True),
    }
    addresses = {
        name: [
            SimpleNamespace(family=socket.AF_INET6, address="fe80::1"),
            SimpleNamespace(family=socket.AF_INET, address=address),
        ]
        for name, (address, _) in adapters.items()
    }
    states = {name: SimpleNamespace(isup=up) for name, (_, up) in adapters.items()}
    monkeypatch.setattr("psutil.net_if_addrs", lambda: addresses)
    monkeypatch.setattr("psutil.net_if_stats", lambda: states)
    assert announcement("0.0.0.0", 8501).splitlines()[2:] == ["Others open http://192.0.2.7:8501"]
    states["wifi"].isup = False
    assert announcement("0.0.0.0", 8501).splitlines()[2:] == ["This computer is not on a network."]
