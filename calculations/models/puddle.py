"""Monteny's model of urine puddles and a pit, as an expected value instead of a random run.

Emission is linear in the ammoniacal nitrogen on the floor, so the expected amount of it follows one equation. Urea
that hydrolyses in surviving puddles adds to it. It leaves by the air, and with each puddle that another lands on.
"""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any, TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

from calculations.messages import Message, gettext_noop, refusal
from calculations.models.parameters import constants, outside, read_inputs

Floats = NDArray[np.float64]

DAY = 86_400
STEPS_PER_HOUR = 12
UREA_SLICES = 48
NH3_PER_N = 17 / 14
FLOOR_PER_ANIMAL = [3.26, 4.56]
"""The span in the sources, in m²."""
MOST_PUDDLES_PER_SPOT = 500
"""A day. Beyond it a step of the day is too long."""


class PuddleInputs(TypedDict, total=False):
    animals: float
    urinations: float
    urea_g_per_l: float
    tan_g_per_l: float
    grazing_hours: float
    floor_m2: float
    floor_celsius: float
    floor_air_speed: float
    floor_ph: float
    puddle_m2: float
    puddle_mm: float
    urease_percent: float
    pit_m2: float
    pit_celsius: float
    pit_air_speed: float
    pit_ph: float
    pit_percent: float


@dataclass(frozen=True)
class PuddleEstimate:
    floor_kg: float
    pit_kg: float
    emission_factor: float
    hourly_floor_kg: list[float]
    """Hours 1 to 24 after turnout, each at its rate for a year."""
    warnings: list[Message]


def puddle(**inputs: Unpack[PuddleInputs]) -> PuddleEstimate:
    given, warnings = read_inputs("puddle", inputs)
    hits_per_spot = given["animals"] * given["urinations"] * given["puddle_m2"] / given["floor_m2"]
    if given["puddle_m2"] > given["floor_m2"] or hits_per_spot > MOST_PUDDLES_PER_SPOT:
        raise refusal(gettext_noop("This floor is too small for these animals and their puddles."), "floor_m2")
    if crowding := outside(
        "floor_m2", given["floor_m2"], [round(area * given["animals"], 2) for area in FLOOR_PER_ANIMAL]
    ):
        warnings.append(crowding)
    to_yearly_kg = NH3_PER_N * 365 / 1000 / given["animals"]
    pit_grams = _escape_speed(given, "pit") * given["pit_m2"] * given["tan_g_per_l"] * 1000 * DAY
    pit = pit_grams * given["pit_percent"] / 100 * to_yearly_kg
    hourly = _floor_grams(given, hits_per_spot / DAY).reshape(24, -1).sum(axis=1) * 24 * to_yearly_kg
    floor = float(hourly.mean())
    return PuddleEstimate(floor, pit, floor + pit, hourly.tolist(), warnings)


def _escape_speed(given: dict[str, Any], surface: str) -> float:
    """k × F / H, in m/s."""
    known, kelvin = constants("puddle"), given[f"{surface}_celsius"] + 273
    warmer = kelvin - known["reference_kelvin"]
    transfer = (
        known["transfer"] * given[f"{surface}_air_speed"] ** known["air_exponent"] * kelvin ** known["kelvin_exponent"]
    )
    free = 1 / (1 + 10 ** -given[f"{surface}_ph"] / (known["acidity"] * known["acidity_per_kelvin"] ** warmer))
    return float(transfer * free / (known["henry"] * known["henry_per_kelvin"] ** -warmer))


def _floor_grams(given: dict[str, Any], hit_rate: float) -> Floats:
    """Return the nitrogen that the floor emits in each step of a day that starts at turnout."""
    edges = np.linspace(0, DAY, 24 * STEPS_PER_HOUR + 1)
    out, escape_rate = given["grazing_hours"] * 3600, _escape_speed(given, "floor") / (given["puddle_mm"] / 1000)
    urea = given["urea_g_per_l"] * 1000
    if not (escape_rate and urea and given["urease_percent"]):
        return np.zeros(len(edges) - 1)

    def indoors_until(seconds: Floats) -> Floats:
        days, rest = np.divmod(seconds, DAY)
        return np.asarray(days * (DAY - out) + np.maximum(rest - out, 0))

    shares, ages = _hydrolysis(urea, given["urease_percent"] / 100)
    now, on_landing = indoors_until(edges), indoors_until(edges - ages[:, None])
    exposed = now - on_landing
    surviving = np.diff(on_landing) * np.exp(-hit_rate * (exposed[:, 1:] + exposed[:, :-1]) / 2)
    grams_a_second = (
        given["animals"] * given["urinations"] / DAY * given["puddle_m2"] * given["puddle_mm"] / 1000 * urea
    )
    added = grams_a_second * shares @ surviving

    escaping = escape_rate * np.diff(edges)
    leaving = escaping + hit_rate * np.diff(now)
    on_the_floor = _repeating_daily(added * -np.expm1(-leaving) / leaving, leaving)
    return np.asarray(escaping / leaving * (added - np.diff(on_the_floor)))


def _hydrolysis(urea: float, activity: float) -> tuple[Floats, Floats]:
    """Return a puddle's urea in slices, thin ones first: each one's share, and the age at which it has turned."""
    known, turned = constants("puddle"), np.linspace(0, 1, UREA_SLICES + 1) ** 2
    middle = (turned[1:] + turned[:-1]) / 2
    # Michaelis-Menten, integrated.
    return np.diff(turned), (urea * middle - known["half_speed_urea"] * np.log1p(-middle)) / (
        known["urease"] * activity
    )


def _repeating_daily(gained: Floats, leaving: Floats) -> Floats:
    """Return the amount at each edge of the steps, such that the day ends as it began."""
    steps = zip(np.exp(-leaving).tolist(), gained.tolist(), strict=True)
    from_nothing = np.array(list(accumulate(steps, lambda amount, step: amount * step[0] + step[1], initial=0.0)))
    left_of_the_first = np.exp(-np.concatenate(([0], np.cumsum(leaving))))
    return np.asarray(from_nothing + left_of_the_first * from_nothing[-1] / -np.expm1(-leaving.sum()))
