"""The largest input that is accepted."""

from mehga.model.errors import InputError

MAX_AGENTS = 2_000
MAX_HOUSES = 2_000
MAX_TIES = 200_000
MAX_FILE_BYTES = 25 * 1024 * 1024


def check_size(*, agents: int = 0, houses: int = 0, ties: int = 0) -> None:
    """Refuses a size past a limit. `houses` counts every copy."""
    for size, limit, what in (
        (agents, MAX_AGENTS, "agents"),
        (houses, MAX_HOUSES, "houses"),
        (ties, MAX_TIES, "ties"),
    ):
        if size > limit:
            amount = f"{size:,}" if size < 10**15 else "far too many"
            raise InputError(f"There are {amount} {what}; the limit is {limit:,} {what}.")
