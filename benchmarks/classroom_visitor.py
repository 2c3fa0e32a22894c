"""A visitor for classroom.py: Streamlit's protocol without a browser, so a hundred fit on one machine."""

import asyncio
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.classroom_files import fetch

LONGEST_WAIT = 120
ARRIVAL = "open the link"
# A browser keeps a large message for this many runs, and the server does not send it again meanwhile.
_RUNS_KEPT = 2


@dataclass
class Visitor:
    """`files` has what is still to download for each page, and `waits` each interaction's (kind, seconds)."""

    name: str
    port: int
    files: dict[str, list[str]]
    socket: ClientConnection = field(init=False)
    waits: list[tuple[str, float]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    # The components on the page, by key.
    _widgets: dict[str, Any] = field(default_factory=dict)
    _states: dict[str, WidgetState] = field(default_factory=dict)
    _pages: dict[str, str] = field(default_factory=dict)
    _page: str = ""
    _query: str = ""
    _progress_fragment: str = ""
    _progress_interval: float = 0.5
    _sent: int = 0
    _runs: int = 0
    _kept: dict[str, tuple[int, ForwardMsg]] = field(default_factory=dict)

    @property
    def waiting_for_worker(self) -> bool:
        return bool(self._progress_fragment)

    @property
    def board(self) -> dict[str, Any]:
        return self.data("board")

    def shows(self, key: str) -> bool:
        return key in self._widgets

    def data(self, key: str) -> dict[str, Any]:
        """What a component was last given."""
        return json.loads(self._widgets[key].json)

    @contextmanager
    def timing(self, kind: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.waits.append((kind, time.perf_counter() - started))

    async def arrive(self, query: str) -> None:
        self._query = query
        with self.timing(ARRIVAL):
            await self._download("Explore")
            address = f"ws://127.0.0.1:{self.port}/_stcore/stream"
            self.socket = await connect(address, max_size=None, proxy=None, open_timeout=LONGEST_WAIT)
            await self._rerun()

    async def go(self, page: str) -> None:
        self._page, self._query = self._pages[page], ""
        self._states.clear()
        with self.timing(f"go to {page}"):
            await self._rerun()
            await self._download(page)

    async def load(self, slug: str) -> None:
        with self.timing("load an example"):
            events = _make_trigger_id(self._widgets["examples"].id, "events")
            event = {"event": "chosen", "value": {"action": "example", "slug": slug}}
            chosen = WidgetState(id=events, json_trigger_value=json.dumps(event))
            await self._rerun(chosen)

    async def scroll_to_charts(self) -> None:
        seen = self._state("details-marker", json_value=json.dumps({"seen": self.board["visit"]}))
        with self.timing("scroll to the charts"):
            await self._rerun(seen)
            await self._download("charts")

    async def report(self, key: str, value: dict[str, Any], kind: str) -> None:
        """As a component's `setStateValue` does."""
        self._states[key] = self._state(key, json_value=json.dumps(value))
        with self.timing(kind):
            await self._rerun()

    async def operate(self, kind: str, **details: Any) -> None:
        self._sent += 1
        operations = [{"number": self._sent, "kind": kind, "with": details}]
        batch = {"visit": self.board["visit"], "tab": self.name, "operations": operations}
        await self.report("board", {"batch": batch}, kind.replace("_", " "))
        if self.board["done"] != self._sent:
            self.errors.append(f"{self.name}: “{kind}” was not acknowledged")

    async def think(self, seconds: float) -> None:
        """Like a browser, asks for a worker's progress meanwhile."""
        until = time.monotonic() + seconds
        while self.waiting_for_worker and time.monotonic() < until:
            await asyncio.sleep(self._progress_interval)
            await self._rerun(fragment=self._progress_fragment)
        await asyncio.sleep(until - time.monotonic())

    async def wait_for_worker(self, kind: str) -> None:
        if self.waiting_for_worker:
            with self.timing(kind):
                while self.waiting_for_worker:
                    await self.think(0.01)

    async def _download(self, page: str) -> None:
        async with asyncio.timeout(LONGEST_WAIT):
            failed = await fetch(self.port, self.files.pop(page, []))
        self.errors += [f"{self.name} could not download {path}" for path in failed]

    def _state(self, key: str, **value: Any) -> WidgetState:
        return WidgetState(id=self._widgets[key].id, **value)

    async def _rerun(self, *once: WidgetState, fragment: str = "") -> None:
        """Returns when the whole page, charts included, has arrived."""
        message = BackMsg()
        request = message.rerun_script
        request.query_string, request.page_script_hash = self._query, self._page
        request.fragment_id, request.is_auto_rerun = fragment, bool(fragment)
        request.widget_states.widgets.extend([*self._states.values(), *once])
        self._runs += not fragment
        self._kept = {key: kept for key, kept in self._kept.items() if self._runs - kept[0] <= _RUNS_KEPT}
        request.cached_message_hashes.extend(self._kept)
        await self.socket.send(message.SerializeToString())
        async with asyncio.timeout(LONGEST_WAIT):
            while not self._hear(ForwardMsg.FromString(await self.socket.recv(decode=False))):
                pass

    def _hear(self, message: ForwardMsg) -> bool:
        """True once the run has finished."""
        if message.ref_hash:
            message = self._kept[message.ref_hash][1]
        if message.metadata.cacheable:
            self._kept[message.hash] = self._runs, message
        match message.WhichOneof("type"):
            case "navigation":
                self._pages = {page.page_name: page.page_script_hash for page in message.navigation.app_pages}
                self._page, self._progress_fragment = message.navigation.page_script_hash, ""
                self._widgets.clear()
            case "page_info_changed":
                self._query = message.page_info_changed.query_string
            case "auto_rerun":
                self._progress_fragment = message.auto_rerun.fragment_id
                self._progress_interval = message.auto_rerun.interval
            case "delta":
                self._see(message.delta.new_element)
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def _see(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind == "exception":
            self.errors.append(f"{self.name}: {element.exception.type}: {element.exception.message}")
        elif kind == "alert" and "server is busy" in element.alert.body:
            self.errors.append(f"{self.name} was told that the server is busy")
        elif kind == "bidi_component":
            self._widgets[element.bidi_component.id.split("-", 2)[-1]] = element.bidi_component
