"""Serves Streamlit's scripts, styles and fonts from memory, compressed.

A new visitor asks for over a hundred of them. Streamlit reads each from disk, by several hand-overs between
threads, and sends it uncompressed: when a class arrives, that costs far more than drawing its pages.
"""

import asyncio
import gzip
from typing import NamedTuple

from cachetools import LRUCache
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_MOST_BYTES = 32_000_000
_PERSONAL = {b"range", b"if-none-match", b"if-modified-since"}


class _Reply(NamedTuple):
    status: int
    headers: MutableHeaders
    body: bytes


class AssetCache:
    """ASGI middleware. It keeps only what lies under `folder` and is declared immutable."""

    def __init__(self, app: ASGIApp, folder: str) -> None:
        self._app, self._folder = app, folder
        self._kept = LRUCache[str, _Reply](_MOST_BYTES, lambda reply: len(reply.body) + 1_000)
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
        if scope.get("method") != "GET" or not scope["path"].startswith(self._folder):
            return False
        asked = dict(scope["headers"])
        return b"gzip" in asked.get(b"accept-encoding", b"") and _PERSONAL.isdisjoint(asked)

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
