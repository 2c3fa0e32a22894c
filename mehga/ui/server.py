"""The web server of `mehga app`: Streamlit's ASGI application under Uvicorn, on a socket already open."""

import signal
import socket
import threading
from contextlib import suppress

import streamlit as st
import uvicorn
from starlette.types import ASGIApp
from streamlit.web.bootstrap import load_config_options
from streamlit.web.cli import main_run

from mehga.environment.paths import APP_ROOT
from mehga.environment.resources import available
from mehga.ui import patches
from mehga.ui.assets import AssetCache
from mehga.ui.fifo_lock import RUN_LOCK
from mehga.ui.preloading import preload

_PING_SECONDS = 30
_LEASE_SECONDS = 0.1


def serve(listener: socket.socket, host: str, base_path: str, *, hosting: bool) -> None:
    """Returns when the server is stopped. `hosting` prepares it for a class."""
    # This comes first, since it tells Streamlit where .streamlit/config.toml is.
    app: ASGIApp = st.App(APP_ROOT / "app.py")
    _configure(host, listener.getsockname()[1], base_path)
    patches.apply()
    threading.Thread(target=preload, args=(available().workers if hosting else 1,), daemon=True).start()
    if hosting:
        RUN_LOCK.lease = _LEASE_SECONDS
        app = AssetCache(app, f"/{base_path}/static/" if base_path else "/static/")
    ping_seconds = int(st.get_option("server.websocketPingInterval") or _PING_SECONDS)
    config = uvicorn.Config(
        app,
        lifespan="on",
        log_level="warning",
        ssl_certfile=st.get_option("server.sslCertFile"),
        ssl_keyfile=st.get_option("server.sslKeyFile"),
        ws_max_size=st.get_option("server.maxMessageSize") * 1_000_000,
        ws_per_message_deflate=st.get_option("server.enableWebsocketCompression"),
        ws_ping_interval=ping_seconds,
        ws_ping_timeout=ping_seconds,
    )
    # Uvicorn passes the signal on once it has stopped. Dying of it would leave child processes running.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def _configure(host: str, port: int, base_path: str) -> None:
    settings = {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": base_path,
        "server.headless": "true",
        "browser.gatherUsageStats": "false",
    }
    # In Streamlit 1.68 only the parser of its command line reads the STREAMLIT_… variables.
    options = main_run.make_context("mehga app", [f"--{name}={value}" for name, value in settings.items()])
    load_config_options({name: options.params[name] for name in options.params.keys() - {"target", "args"}})
