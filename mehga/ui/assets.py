"""Serves Streamlit's scripts, styles and fonts from memory, compressed.

A new visitor asks for over a hundred of them. Streamlit reads each from disk, by several hand-overs between
threads, and sends it uncompressed: when a class arrives, that costs far more than drawing its pages.
"""

import asyncio
import gzip
from collections.abc import Iterable
from typing import NamedTuple

from cachetools import LRUCache
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

_MOST_BYTES = 32_000_000
_PERSONAL = {b"range", b"if-none-match", b"if-modified-since"}


class _Reply(NamedTuple):
    status: int
    headers: MutableHeaders
    body: bytes


Store = LRUCache[str, _Reply]


def new_store() -> Store:
    return LRUCache(_MOST_BYTES, lambda reply: len(reply.body) + 1_000)


def _takes_kept(headers: Iterable[tuple[bytes, bytes]]) -> bool:
    asked = dict(headers)
    return b"gzip" in asked.get(b"accept-encoding", b"") and _PERSONAL.isdisjoint(asked)


def answering_from(kept: Store) -> type[HttpToolsProtocol]:
    """Uvicorn's protocol, which writes a kept reply itself and spares a task for each request."""

    class Protocol(HttpToolsProtocol):
        def on_headers_complete(self) -> None:
            # After a finished reply, Uvicorn ignores the rest of a request that it was not told of.
            idle = self.cycle and self.cycle.response_complete and not self.flow.write_paused
            plain = self.parser.get_method() == b"GET" and self.parser.should_keep_alive()
            reply = kept.get(self.url.decode("latin-1"))
            if not (reply and idle and plain and _takes_kept(self.headers)):
                super().on_headers_complete()
                return
            headers = (*self.server_state.default_headers, *reply.headers.raw)
            lines = (b"HTTP/1.1 200 OK", *map(b": ".join, headers), b"", reply.body)
            self.transport.write(b"\r\n".join(lines))
            self.on_response_complete()

    return Protocol


class AssetCache:
    """ASGI middleware. It keeps only what lies under `folder` and is declared immutable."""

    def __init__(self, app: ASGIApp, folder: str, kept: Store) -> None:
        self._app, self._folder, self._kept = app, folder, kept
        self._reading = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not self._applies(scope):
            await self._app(scope, receive, send)
            return
        reply = self._kept.get(scope["path"])
        if reply is None:
            async with self._reading:
                reply = self._kept.get(scope["path"]) or await self._read(scope)
        await send({"type": "http.response.start", "status": reply.status, "headers": reply.headers.raw})
        await send({"type": "http.response.body", "body": reply.body})

    def _applies(self, scope: Scope) -> bool:
        is_asset = scope.get("method") == "GET" and scope["path"].startswith(self._folder)
        return is_asset and _takes_kept(scope["headers"])

    async def _read(self, scope: Scope) -> _Reply:
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        async def stay_connected() -> Message:
            """The file is read to its end for the others, even if this browser leaves."""
            return await asyncio.Future[Message]()

        await self._app(scope, stay_connected, collect)
        start, *parts = messages
        reply = _Reply(start["status"], MutableHeaders(scope=start), b"".join(part["body"] for part in parts))
        if reply.status == 200 and "immutable" in reply.headers.get("cache-control", ""):
            reply = self._kept[scope["path"]] = await asyncio.to_thread(_compressed, reply)
        return reply


def _compressed(reply: _Reply) -> _Reply:
    body = gzip.compress(reply.body, compresslevel=5)
    reply.headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
    reply.headers.add_vary_header("Accept-Encoding")
    return reply._replace(body=body)
