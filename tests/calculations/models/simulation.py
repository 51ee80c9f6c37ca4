"""The puddle model as a random run, step by step. It shares nothing with the package but the inputs."""

from itertools import count
from statistics import fmean, stdev

import numpy as np

from calculations.models.parameters import inputs

STEP = 60
WARM_UP_DAYS, FEWEST_DAYS = 2, 5


def simulate(precision=0.01, seed=1, **changes):
    """The floor's kilograms, from as many days as bring their mean within `precision` at two standard errors."""
    given = {name: one.default for name, one in inputs("puddle").items()} | changes
    kelvin, random = given["floor_celsius"] + 273, np.random.default_rng(seed)
    transfer = 48.4 * given["floor_air_speed"] ** 0.8 * kelvin**-1.4
    free = 1 / (1 + 10 ** -given["floor_ph"] / (0.81e-10 * 1.07 ** (kelvin - 293)))
    depth = given["puddle_mm"] / 1000
    escaping = 1 - np.exp(-transfer * free / (1384 * 1.053 ** (293 - kelvin)) / depth * STEP)
    urea, ammoniacal = np.zeros((2, round(given["floor_m2"] / given["puddle_m2"])))
    days = []
    for day in count():
        grams = 0
        for second in range(0, 86_400, STEP):
            if second >= given["grazing_hours"] * 3600:
                spots = random.integers(
                    len(urea), size=random.poisson(given["animals"] * given["urinations"] * STEP / 86_400)
                )
                urea[spots], ammoniacal[spots] = given["urea_g_per_l"] * 1000, 0
            turned = np.minimum(urea, 2.7 * given["urease_percent"] / 100 * urea / (56 + urea) * STEP)
            urea -= turned
            emitted = (ammoniacal + turned / 2) * escaping
            ammoniacal += turned - emitted
            grams += emitted.sum() * given["puddle_m2"] * depth
        if day >= WARM_UP_DAYS:
            days.append(grams * 17 / 14 * 365 / 1000 / given["animals"])
        if len(days) >= FEWEST_DAYS and 2 * stdev(days) / len(days) ** 0.5 <= precision * fmean(days):
            break
    return fmean(days)
