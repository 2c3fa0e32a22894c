"""`mehga publish`: a deck, or the whole course, as a static site."""

import argparse
import sys
from pathlib import Path

from mehga.cli.layout import printable
from mehga.deck.deck import Deck
from mehga.deck.file import read_deck_file
from mehga.deck.site.building import FRONT_PAGE, site_files
from mehga.deck.site.folder import check_free, write_site
from mehga.deck.site.privacy import notice, with_names_replaced
from mehga.model.errors import InputError
from mehga.model.wording import counted


def run(arguments: argparse.Namespace) -> int:
    folder = Path(arguments.out)
    deck = None if arguments.deck is None else read_deck_file(Path(arguments.deck))
    # Building takes a while, so the likeliest refusal comes first.
    check_free(folder, {FRONT_PAGE: b""})
    if deck and _wants_other_names(deck, arguments.names):
        deck = with_names_replaced(deck)
    files = site_files(deck, report=_show_progress)
    write_site(folder, files)
    size = sum(map(len, files.values())) / 1e6
    print(f"Wrote {counted(len(files), 'file')}, {size:.1f} MB. Open {printable(str(folder / FRONT_PAGE))},")
    print("or copy the whole folder to any web space.")
    return 0


def _wants_other_names(deck: Deck, chosen: str | None) -> bool:
    warning = notice(deck)
    if not warning:
        return False
    print(printable(warning), file=sys.stderr)
    if chosen is None and not (sys.stdin and sys.stdin.isatty()):
        print("The names are kept. Add --names replace to number the people instead.", file=sys.stderr)
        return False
    while chosen not in ("keep", "replace"):
        print("Type “replace” to number the people instead, or “keep”: ", end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.readline()):
            raise InputError("Nothing was published. Add --names keep or --names replace.")
        chosen = line.strip().lower()
    return chosen == "replace"


def _show_progress(share: float) -> None:
    if sys.stderr.isatty():
        print(f"Preparing: {share:.0%}" if share < 1 else " " * 15, end="\r", file=sys.stderr, flush=True)
