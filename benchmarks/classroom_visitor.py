"""A visitor for classroom.py: Streamlit's protocol without a browser, so thirty fit on one machine."""

import asyncio
import json
import time
from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection

LONGEST_WAIT = 60
_POLL = 0.5


@dataclass
class Visitor:
    """`board` is what Explore's canvas was last given, and `waits` each interaction's (kind, seconds)."""

    name: str
    socket: ClientConnection
    board: dict[str, Any] = field(default_factory=dict)
    waits: list[tuple[str, float]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    _widgets: dict[str, Any] = field(default_factory=dict)
    _states: dict[str, WidgetState] = field(default_factory=dict)
    _page: str = ""
    _progress_fragment: str = ""
    _sent: int = 0

    @property
    def searching(self) -> bool:
        return bool(self._progress_fragment)

    async def arrive(self, query: str = "") -> None:
        await self._interact("open the app", query=query)
        found = {"found": {"visit": self.board["visit"], "text": None}}
        await self._rerun(WidgetState(id=self._widgets["storage-read"].id, json_value=json.dumps(found)))

    async def load(self, title: str) -> None:
        choice = WidgetState(id=self._widgets["examples"].id)
        choice.string_trigger_value.data = title
        await self._interact("load an example", choice)

    async def operate(self, kind: str, **details: Any) -> None:
        self._sent += 1
        operations = [{"number": self._sent, "kind": kind, "with": details}]
        batch = {"visit": self.board["visit"], "tab": self.name, "operations": operations}
        state = WidgetState(id=self._widgets["board"].id, json_value=json.dumps({"batch": batch}))
        self._states["board"] = state
        await self._interact(kind.replace("_", " "))
        if self.board["done"] != self._sent:
            self.errors.append(f"{self.name}: “{kind}” was not acknowledged")

    async def think(self, seconds: float) -> None:
        """Like a browser, asks for a running solve's progress meanwhile."""
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0:
            await asyncio.sleep(min(left, _POLL))
            if self.searching:
                await self._rerun(fragment=self._progress_fragment)

    async def _interact(self, kind: str, *once: WidgetState, query: str = "") -> None:
        started = time.perf_counter()
        await self._rerun(*once, query=query)
        self.waits.append((kind, time.perf_counter() - started))

    async def _rerun(self, *once: WidgetState, query: str = "", fragment: str = "") -> None:
        """Returns when the whole page, charts included, has arrived."""
        message = BackMsg()
        request = message.rerun_script
        request.query_string, request.page_script_hash = query, self._page
        request.fragment_id, request.is_auto_rerun = fragment, bool(fragment)
        request.widget_states.widgets.extend([*self._states.values(), *once])
        await self.socket.send(message.SerializeToString())
        async with asyncio.timeout(LONGEST_WAIT):
            while not self._hear(ForwardMsg.FromString(await self.socket.recv(decode=False))):
                pass

    def _hear(self, message: ForwardMsg) -> bool:
        """True once the run has finished."""
        match message.WhichOneof("type"):
            case "navigation":
                self._page, self._progress_fragment = message.navigation.page_script_hash, ""
            case "auto_rerun":
                self._progress_fragment = message.auto_rerun.fragment_id
            case "delta":
                self._see(message.delta.new_element)
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def _see(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind == "exception":
            self.errors.append(f"{self.name}: {element.exception.type}: {element.exception.message}")
        elif kind in ("bidi_component", "menu_button"):
            widget = getattr(element, kind)
            key = widget.id.split("-", 2)[2]
            self._widgets[key] = widget
            if key == "board":
                self.board = json.loads(widget.json)
