"""All that replaces or calls a private name of Streamlit. The app works without any of it.

A patch is applied only to the versions that it was tested with, and to none if MEHGA_PATCHES is `off`. Each
imports what it needs when it is applied, so that a name which another version lacks breaks nothing.
"""

import os
import threading
from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from mehga.ui.patches import address, lookups, reruns


class Patch(NamedTuple):
    install: Callable[[], None]
    versions: tuple[str, ...]
    buys: str


PATCHES = (
    Patch(reruns.keep_replies, ("1.68", "1.69"), "An upload or download starts although the page reruns"),
    Patch(reruns.keep_downloads, ("1.68", "1.69"), "A download finds its file although the page has rerun"),
    Patch(reruns.finish_callbacks, ("1.68", "1.69"), "A click counts although another follows at once"),
    Patch(reruns.resend_values, ("1.68", "1.69"), "A widget that loads late shows its value"),
    Patch(address.drop_silently, ("1.68", "1.69"), "Opening a link adds nothing to the browser's history"),
    Patch(lookups.stay_offline, ("1.68", "1.69"), "The server asks no web service for its own address"),
)

_lock = threading.Lock()
_applied: set[Patch] = set()


def apply() -> None:
    """Any thread may call this at any time. No patch is applied twice."""
    if os.environ.get("MEHGA_PATCHES") == "off":
        return
    version = ".".join(st.__version__.split(".")[:2])
    with _lock:
        for patch in PATCHES:
            if version in patch.versions and patch not in _applied:
                patch.install()
                _applied.add(patch)
