"""Looking ahead. Every answer comes from the real calculation, given made-up records for the days to come."""

from calculations.planning.alternatives import Alternative, alternatives
from calculations.planning.needs import Need, need, next_step
from calculations.planning.pace import Pace, at_present_pace

__all__ = ["Alternative", "Need", "Pace", "alternatives", "at_present_pace", "need", "next_step"]
