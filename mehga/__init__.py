"""Minimum Envy Graphical House Allocation.

>>> import mehga
>>> flat = {"agents": ["a", "b"], "houses": ["Loft", "Studio"], "edges": [["a", "b"]]}
>>> result = mehga.solve(mehga.Instance.from_dict({**flat, "values": [[5, 3], [4, 3]]}))
>>> result.allocation, int(result.envy), result.optimal
({'a': 'Loft', 'b': 'Studio'}, 1, True)
"""

from mehga.formats.loading import load
from mehga.model.errors import InputError, NotApplicable
from mehga.model.instance import Instance
from mehga.model.result import Result

__all__ = ["InputError", "Instance", "NotApplicable", "Result", "load", "solve"]


def solve(instance: Instance, algorithm: str = "auto", time_limit: float = 10) -> Result:
    """An allocation with the least envy that `algorithm` finds within `time_limit` seconds.

    `auto` always answers. Any other algorithm raises `NotApplicable` if it does not fit.
    """
    # Numba is slow to import, and programs that only read files do not need it.
    from mehga.solvers import running

    return running.solve(instance, algorithm, time_limit)
