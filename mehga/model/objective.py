"""What can be minimised, and how allocations that are equal in it are told apart."""

from typing import Final, Literal

TOTAL_ENVY, MAX_AGENT_ENVY, ENVIOUS_AGENTS = "total-envy", "max-agent-envy", "envious-agents"
OBJECTIVES = {
    TOTAL_ENVY: "Total envy",
    MAX_AGENT_ENVY: "Worst-off agent’s envy",
    ENVIOUS_AGENTS: "Envious agents",
}

VALUE, FEWEST_MOVES, ANY = "value", "fewest-moves", "any"
PREFERENCES = (VALUE, FEWEST_MOVES, ANY)

FEWEST: Final = "fewest"
MaxMoves = int | Literal["fewest"] | None
