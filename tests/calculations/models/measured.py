"""Made-up measurements."""

from datetime import datetime, timedelta
from math import pi, sin

HERD = {"cows": 300, "places": 342, "weight_kg": 650, "milk_kg": 28, "days_pregnant": 160, "milk_urea": 21}
NOTED = HERD | {"season": "winter", "celsius": 11, "roughage_percent": 65, "crude_protein_g_per_kg": 165}
NOTED |= dict.fromkeys(["herd_indoors", "calibrated", "welfare_met", "closed_off"], True) | {
    "smoke_check": "At the ridge"
}
DAY = NOTED | {
    "hours": 24,
    "co2_inside_ppm": 820,
    "co2_outside_ppm": 420,
    "nh3_inside_ppm": 2.1,
    "nh3_outside_ppm": 0.1,
}
HEADER = ["Timestamp", "NH3 inside (ppm)", "NH3 outside (ppm)", "CO2 inside (ppm)", "CO2 outside (ppm)"]


def readings(hours=24, start="2025-01-15T08:00"):
    """Every ten minutes, around the means of `DAY`."""
    for step in range(round(hours * 6)):
        wave = sin(2 * pi * (step + 0.25) / 144)
        at = datetime.fromisoformat(start) + timedelta(minutes=10 * step)
        yield [at, round(2.1 + wave / 2, 4), 0.1, round(820 + 90 * wave, 2), round(420 + 9 * wave, 2)]


def as_csv(rows, header=HEADER, delimiter=","):
    return "\n".join(delimiter.join(map(str, row)) for row in [header, *rows]).encode()
