"""A campaign under way in the demo's dairy barn. Its readings are made up."""

from datetime import date, datetime, time, timedelta
from math import pi, sin
from random import Random
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.accounts.models import User
from compliance.factors.models import DAY_NUMBERS
from compliance.factors.services.campaigns import enter_day, register
from compliance.registry.models import Stable

HEADER = "Timestamp,NH3 inside (ppm),NH3 outside (ppm),CO2 inside (ppm),CO2 outside (ppm)"
HERD = {"places": 140, "cows": 128, "weight_kg": 650, "milk_kg": 29, "days_pregnant": 150, "milk_urea": 23}
PROTOCOL = {"roughage_percent": 68, "crude_protein_g_per_kg": 166, "smoke_check": "At the ridge and both side walls."}
PROTOCOL |= {"herd_indoors": True, "calibrated": True, "welfare_met": True}
CUT_SHORT = 4


def seed_campaign(farmer: User, stable: Stable) -> None:
    first_day = date(stable.today().year - 1, 1, 15)
    dates: dict[str, Any] = {"in_use_since": first_day - timedelta(days=200), "first_day": first_day}
    site = register(user=farmer, name="Demo floor trial (made up)", stable=stable, **dates)[0].sites.get()
    for number in DAY_NUMBERS:
        day = site.planned_day(number)
        is_summer = day.month in range(5, 11)
        noted = {**HERD, **PROTOCOL, "season": "summer" if is_summer else "winter", "celsius": 20 if is_summer else 8}
        file = SimpleUploadedFile(f"made-up-{day}.csv", _series(day, hours=17 if number == CUT_SHORT else 24))
        enter_day(user=farmer, site=site, number=number, data=noted, file=file)


def _series(day: date, hours: int) -> bytes:
    random, start, rows = Random(day.month), datetime.combine(day, time(8)), [HEADER]
    level = random.uniform(2.2, 2.8)
    for step in range(hours * 6):
        still_air = 1 - 0.2 * sin(2 * pi * step / 144) + random.gauss(0, 0.03)
        ppm = (0.1 + level * still_air, random.uniform(0.08, 0.12), 425 + 430 * still_air, random.gauss(425, 4))
        rows.append(",".join([str(start + timedelta(minutes=10 * step)), *(f"{one:.2f}" for one in ppm)]))
    return "\n".join(rows).encode()
