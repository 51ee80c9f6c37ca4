"""Looking ahead. Every answer comes from the real calculation, given made-up records for the days to come."""

from calculations.measures.forecasting import Need, Pace
from calculations.planning.alternatives import Alternative, alternatives, recommended
from calculations.planning.needs import attainable, need, next_step
from calculations.planning.pace import at_present_pace

__all__ = [
    "Alternative",
    "Need",
    "Pace",
    "alternatives",
    "at_present_pace",
    "attainable",
    "need",
    "next_step",
    "recommended",
]
