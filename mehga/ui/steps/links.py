"""Addresses of a run: the short one of an example, the long one of anything else, and a QR code.

`/steps?example=terrace&algorithm=tree&prune=1#18` opens that run at step 18. The player keeps the step.
"""

from dataclasses import dataclass
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from mehga.environment.network import is_loopback, network_addresses
from mehga.instances.examples import EXAMPLES, example
from mehga.model.objective import OBJECTIVES, TOTAL_ENVY
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.ui import session
from mehga.ui.caching import shared
from mehga.ui.explore.sharing import share_link
from mehga.ui.text import plain

# The player puts the step in its place.
_STEP = "STEP"
_RUN = ("example", "algorithm", "objective")
# A longer link makes a code too fine to scan from the back of a room.
_LONGEST_CODED = 300


@dataclass
class Viewing:
    prune: bool = False
    arrived: bool = False


def viewing() -> Viewing:
    return session.kept("steps-viewing", Viewing)


def follow_address() -> None:
    """Opens the run in the address, once. After that the address follows the visitor's choices."""
    given, choices = st.query_params, viewing()
    if not choices.arrived:
        choices.arrived, choices.prune = True, given.get("prune") == "1"
        if "example" in given:
            _open(given["example"], given.get("algorithm"), given.get("objective", TOTAL_ENVY))
            return
    if "example" in given and not _is_current(given["example"], given.get("algorithm")):
        for name in _RUN:
            given.pop(name, None)
    if choices.prune != ("prune" in given):
        if choices.prune:
            given["prune"] = "1"
        else:
            del given["prune"]


def _open(slug: str, algorithm: str | None, objective: str) -> None:
    offered = ((slug, EXAMPLES), (algorithm or "auto", ("auto", *ALGORITHMS)), (objective, OBJECTIVES))
    if unknown := [name for name, names in offered if name not in names]:
        st.warning(plain(f"The link could not be opened: mehga knows no “{unknown[0][:40]}”."))
        return
    chosen = example(slug)
    session.replace(chosen, f"load “{chosen.title}”", algorithm or chosen.extra["algorithm"])
    session.work().set_objective(objective)


def _is_current(slug: str, algorithm: str | None) -> bool:
    now = _example_run()
    return now.get("example") == slug and now["algorithm"] == (algorithm or example(slug).extra["algorithm"])


def _example_run() -> dict[str, str]:
    """Empty unless the visitor watches a bundled example as it is."""
    now = session.work().now
    slug = next((slug for slug in EXAMPLES if example(slug) == now.instance), None)
    if slug is None or now.decomposition:
        return {}
    objective = {} if now.objective == TOTAL_ENVY else {"objective": now.objective}
    return {"example": slug, "algorithm": now.algorithm, **objective}


def room() -> dict[str, str | None]:
    """For the player's Share dialog: the link to this run, and a QR code of it or of the page."""
    page, advice = _page_for_others()
    pruning = {"prune": "1"} if viewing().prune else {}
    if run := _example_run():
        link: str | None = f"{page}?{urlencode(run | pruning)}#{_STEP}"
    elif link := share_link(page, session.work(), challenge=False, anchor=_STEP):
        link = link.replace("?", "?prune=1&", 1) if pruning else link
    short = link.partition("#")[0] if link and len(link) <= _LONGEST_CODED else page
    if short == page:
        advice = f"This instance is too large for a QR code, so it opens the page alone. {advice}"
    return {"link": link, "short": short, "qr": _qr_code(short), "advice": advice}


def _page_for_others() -> tuple[str, str]:
    """A lecturer at localhost needs the address by which the room reaches this computer."""
    address = urlsplit(st.context.url or "http://localhost/steps")
    if not is_loopback(address.hostname or ""):
        return address.geturl(), ""
    if st.get_option("server.address") in ("0.0.0.0", "::") and (hosts := network_addresses()):
        return address._replace(netloc=f"{hosts[0]}:{st.get_option('server.port')}").geturl(), ""
    return (
        address.geturl(),
        "Only this computer can open it. For a room, start with:\nmehga app --host 0.0.0.0",
    )


@shared(32)
def _qr_code(text: str) -> str:
    return str(segno.make_qr(text, error="m").svg_data_uri(light="#fff", omitsize=True))
