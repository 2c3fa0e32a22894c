"""`mehga app`."""

import argparse
import re
import socket
import threading
import time
import webbrowser

from mehga.environment.network import is_loopback, network_addresses
from mehga.environment.paths import APP_ROOT
from mehga.environment.resources import available
from mehga.model.errors import InputError, quote
from mehga.solvers.core.compiling import start_in_background

_USUAL_PORTS = range(8501, 8601)
_EVERYWHERE = ("0.0.0.0", "::")


def run(arguments: argparse.Namespace) -> int:
    host, base_path = arguments.host, _checked_base_path(arguments.base_path)
    if arguments.max_visitors is not None and arguments.max_visitors < 1:
        raise InputError(f"--max-visitors must be at least 1, not {arguments.max_visitors}.")
    port = _free_port(host, arguments.port)
    start_in_background()
    print(announcement(host, port, base_path), flush=True)
    if not arguments.no_browser:
        threading.Thread(
            target=_open_browser, args=(_own_address(host), port, base_path), daemon=True
        ).start()

    from streamlit.web.cli import main as streamlit

    from mehga.ui.admission import ADMISSION
    from mehga.ui.preloading import preload

    for_others = base_path or arguments.max_visitors or not is_loopback(host)
    threading.Thread(target=preload, args=(available().workers if for_others else 1,), daemon=True).start()
    ADMISSION.limit = arguments.max_visitors or ADMISSION.limit
    stop_address_lookups()
    cache_assets(base_path)
    settings = {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": base_path,
        "server.headless": "true",
        # Streamlit's own welcome would look up this computer's public address.
        "logger.hideWelcomeMessage": "true",
        "browser.gatherUsageStats": "false",
    }
    flags = [f"--{name}={value}" for name, value in settings.items()]
    streamlit(["run", str(APP_ROOT / "app.py"), *flags], prog_name="mehga app", standalone_mode=False)
    return 0


def announcement(host: str, port: int, base_path: str = "") -> str:
    lines = [f"mehga is at {_url(_own_address(host), port, base_path)}  (Ctrl-C stops it)"]
    if not is_loopback(host):
        lines.append(
            "Anyone on this network can use it; there is no password. Each visitor has their own data."
        )
    if host in _EVERYWHERE:
        lines += [f"Others open {_url(address, port, base_path)}" for address in network_addresses()]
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


def stop_address_lookups() -> None:
    """Streamlit asks a web service for this computer's address when a browser names an unexpected origin."""
    from streamlit import net_util

    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    net_util.get_internal_ip = lambda: next(iter(network_addresses()), None)


def cache_assets(base_path: str) -> None:
    """`st.App` takes middleware too, but run from here it would ignore the STREAMLIT_… variables."""
    from starlette.middleware import Middleware
    from streamlit.web.server.starlette import starlette_app, starlette_server

    from mehga.ui.assets import AssetCache, answering_from, new_store

    kept = new_store()
    middleware, settings = (
        starlette_app.create_streamlit_middleware,
        starlette_server._get_uvicorn_config_kwargs,
    )
    cache = Middleware(AssetCache, folder=f"/{base_path}/static/" if base_path else "/static/", kept=kept)
    starlette_app.create_streamlit_middleware = lambda: [cache, *middleware()]
    starlette_server._get_uvicorn_config_kwargs = lambda: settings() | {"http": answering_from(kept)}


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65_536:
        raise InputError(f"The port must be between 1 and 65535, not {wanted}.")
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            ).close()
        except (OSError, TypeError, UnicodeError) as error:
            cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        else:
            return port
    raise InputError(f"mehga cannot listen on {quote(host)}, port {wanted or _USUAL_PORTS[0]}: {cause}.")


def _open_browser(host: str, port: int, base_path: str) -> None:
    for _ in range(300):
        try:
            socket.create_connection((host, port), timeout=1).close()
        except OSError:
            time.sleep(0.1)
        else:
            webbrowser.open(_url(host, port, base_path))
            return
