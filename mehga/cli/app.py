"""`mehga app`."""

import argparse
import re
import socket
import threading
import webbrowser

from mehga.environment.network import is_loopback, network_addresses
from mehga.model.errors import InputError, quote
from mehga.solvers.core.compiling import start_in_background

_USUAL_PORTS = range(8501, 8601)
_EVERYWHERE = ("0.0.0.0", "::")


def run(arguments: argparse.Namespace) -> int:
    host, base_path = arguments.host, _checked_base_path(arguments.base_path)
    if arguments.max_visitors is not None and arguments.max_visitors < 1:
        raise InputError(f"--max-visitors must be at least 1, not {arguments.max_visitors}.")
    # Held from here on, so nobody can take the port, and a browser that comes early waits for its answer.
    with listen(host, arguments.port) as listener:
        port = listener.getsockname()[1]
        start_in_background()
        print(announcement(host, port, base_path), flush=True)
        if not arguments.no_browser:
            # With some browsers, this returns only when they are closed.
            address = _url(_own_address(host), port, base_path)
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

        from mehga.ui.admission import ADMISSION
        from mehga.ui.server import serve

        ADMISSION.limit = arguments.max_visitors or ADMISSION.limit
        hosting = bool(base_path or arguments.max_visitors) or not is_loopback(host)
        serve(listener, host, base_path, hosting=hosting)
    return 0


def announcement(host: str, port: int, base_path: str = "") -> str:
    lines = [f"mehga is at {_url(_own_address(host), port, base_path)}  (Ctrl-C stops it)"]
    if not is_loopback(host):
        lines.append(
            "Anyone on this network can use it; there is no password. Each visitor has their own data."
        )
    if host in _EVERYWHERE:
        others = [f"Others open {_url(address, port, base_path)}" for address in network_addresses()]
        lines += others or ["This computer is not on a network."]
    return "\n".join(lines)


def _own_address(host: str) -> str:
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


def _url(host: str, port: int, base_path: str) -> str:
    server = f"[{host}]" if ":" in host else host
    return f"http://{server}:{port}" + (f"/{base_path}/" if base_path else "")


def _checked_base_path(typed: str) -> str:
    path = typed.strip("/")
    if path and not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in path.split("/")):
        raise InputError(f"The base path must look like /mehga or /course/mehga, not {quote(typed)}.")
    return path


def listen(host: str, wanted: int | None) -> socket.socket:
    """On the port that is wanted, or else on the first usual one that is free."""
    if wanted is not None and not 0 < wanted < 65_536:
        raise InputError(f"The port must be between 1 and 65535, not {wanted}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    dual_stack = host == "::" and socket.has_dualstack_ipv6()
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            listener = socket.create_server((host, port), family=family, dualstack_ipv6=dual_stack)
        except (OSError, TypeError, UnicodeError) as error:
            cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        else:
            # Connections inherit this. Without it and uvloop, as on Windows, small replies are held back.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return listener
    raise InputError(f"mehga cannot listen on {quote(host)}, port {wanted or _USUAL_PORTS[0]}: {cause}.")
