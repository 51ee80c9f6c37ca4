"""The ammonia reduction that a stable's records prove: exact, and free of Django, databases and clocks."""

from calculations.assessment import CALCULATION_VERSION, assess
from calculations.case import Case, parse_case
from calculations.messages import InvalidInput
from calculations.result import Result

__all__ = ["CALCULATION_VERSION", "Case", "InvalidInput", "Result", "assess", "parse_case"]
