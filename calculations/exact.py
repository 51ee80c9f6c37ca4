"""Exact numbers as text. Nothing is rounded before it gets here."""

from decimal import Decimal
from fractions import Fraction

from calculations import limits

Exact = int | Fraction | Decimal


def round_down(value: Exact, places: int) -> Fraction:
    return Fraction(_scaled(value, places), 10**places)


def fixed(value: Exact, places: int) -> str:
    """Round down to exactly `places` decimals: 2.06 at one place is "2.0"."""
    digits = str(_scaled(value, places)).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:]}"


def plain(value: Exact, places: int = limits.MAX_DECIMALS) -> str:
    """Round down to at most `places` decimals, with no trailing zeros."""
    return fixed(value, places).rstrip("0").rstrip(".")


def _scaled(value: Exact, places: int) -> int:
    numerator, denominator = value.as_integer_ratio()
    return int(numerator * 10**places // denominator)
