"""Registering a campaign, and entering its days."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from hashlib import sha256
from typing import Any
from uuid import UUID, uuid4

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from calculations.fields import is_blank, whole_number
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.models.campaign import MAX_STABLES
from calculations.models.measuring_day import read_day
from calculations.models.series import summarise
from calculations.reading import Assignment, Options, open_file
from calculations.reading.analyser import NO_HEADER, UNNAMED_POINTS, read_analyser
from calculations.reading.analyser_columns import ANALYSER, checked_roles, find_table
from compliance.accounts.models import User
from compliance.factors.models import Campaign, Measurement, Site
from compliance.factors.selectors import campaigns
from compliance.factors.wording import FROM_A_FILE
from compliance.files import memory
from compliance.files.services import name_and_content
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.web.errors import Conflict
from compliance.web.once import create_once

MAX_POINT_NUMBER = 9_999
REMEDIES = {
    NO_HEADER: Message(("columns",), gettext_noop("Say what the columns mean.")),
    UNNAMED_POINTS: Message(("outside_points",), gettext_noop("Give these, if the file numbers its points.")),
}


@transaction.atomic
def register(*, user: User, name: str, stable: Stable, id: UUID | None = None, **dates: date) -> tuple[Campaign, bool]:
    require_member(user, stable.farm)
    campaign, created = create_once(Campaign(id=id or uuid4(), name=name), ["name"], campaigns(user))
    if created:
        plan(user=user, campaign=campaign, stable=stable, **dates)
    return campaign, created


@transaction.atomic
def plan(*, user: User, campaign: Campaign, stable: Stable, **dates: date) -> tuple[Site, bool]:
    """Add a stable, or change its dates. Adding one changes everyone's factor, so it takes a member of every farm."""
    sites = list(Campaign.objects.select_for_update().get(id=campaign.id).sites.select_related("stable__farm"))
    require_member(user, stable.farm)
    site = next((site for site in sites if site.stable_id == stable.id), None)
    if created := site is None:
        for other in sites:
            require_member(user, other.stable.farm)
        if len(sites) >= MAX_STABLES:
            raise refusal(gettext_noop("A campaign has at most %(limit)s stables."), "stable", limit=MAX_STABLES)
    site = site or Site(campaign=campaign, stable=stable)
    if not created and site.in_use_since != dates["in_use_since"] and site.measurements.exists():
        raise Conflict([Message(("in_use_since",), gettext_noop("This cannot change once a day has been measured."))])
    site.in_use_since, site.first_day = dates["in_use_since"], dates["first_day"]
    site.full_clean()
    site.save()
    return site, created


@transaction.atomic
def remove(*, user: User, site: Site) -> None:
    """A campaign goes with its last stable."""
    campaign = Campaign.objects.select_for_update().get(id=site.campaign_id)
    require_member(user, site.stable.farm)
    if site.measurements.exists():
        raise Conflict([Message((), gettext_noop("This cannot change once a day has been measured."))])
    site.delete()
    if not campaign.sites.exists():
        campaign.delete()


@transaction.atomic
def rename(*, user: User, campaign: Campaign, name: str) -> Campaign:
    campaign = _locked_for_all_its_farms(user, campaign)
    campaign.name = name
    campaign.full_clean()
    campaign.save()
    return campaign


@transaction.atomic
def delete(*, user: User, campaign: Campaign) -> None:
    for site in _locked_for_all_its_farms(user, campaign).sites.all():
        remove(user=user, site=site)


def _locked_for_all_its_farms(user: User, campaign: Campaign) -> Campaign:
    campaign = Campaign.objects.select_for_update().get(id=campaign.id)
    for site in campaign.sites.select_related("stable__farm"):
        require_member(user, site.stable.farm)
    return campaign


def enter_day(
    *,
    user: User,
    site: Site,
    number: int,
    data: Mapping[str, Any],
    file: UploadedFile | None = None,
    outside_points: str = "",
    columns: str = "",
    header_row: int | None = None,
) -> tuple[Measurement, bool]:
    """Without a file or means, the day keeps the file that it has."""
    require_member(user, site.stable.farm)
    noted, _warnings = read_day(data)
    has_means = any(not is_blank(data.get(name)) for name in FROM_A_FILE)
    old = site.measurements.filter(number=number).last()
    new = Measurement(site=site, number=number, noted=noted, content=b"", author=user)
    assigned: dict[str, Assignment] = {}
    if file and has_means:
        raise refusal(gettext_noop("Give a file or the means, not both."), "file")
    if outside_points and not file:
        raise refusal(gettext_noop("Choose the file that these numbers are about."), "outside_points")
    if file:
        assigned = _read_series(new, file, _point_numbers(outside_points), columns, header_row)
    elif old and old.series and not has_means:
        new.series, new.content = old.series, old.content
        _adopt(noted, {name: old.noted[name] for name in ("date", "series_faults", *FROM_A_FILE) if name in old.noted})
    if "date" not in noted:
        raise refusal(gettext_noop("Without a file, the date is needed."), "date")
    noted |= {name: str(value) for name, value in noted.items() if isinstance(value, date)}
    read_day({name: value for name, value in noted.items() if name != "series_faults"})  # A file's values too.
    if noted["date"] > str(site.stable.today()):
        raise refusal(gettext_noop("This date has not come yet."), "date")
    if old and (old.noted, old.series) == (new.noted, new.series):
        return old, False
    with transaction.atomic():
        new.save()
        memory.remember_assignments(site.stable.farm, assigned)
    return new, True


def _point_numbers(typed: str) -> list[int]:
    try:
        return list(map(whole_number(0, MAX_POINT_NUMBER), re.findall(r"[^\s,;]+", typed)))
    except InvalidInput as error:
        raise InvalidInput(error.under("outside_points")) from None


def _read_series(
    day: Measurement, file: UploadedFile, outside: list[int], columns: str, header_row: int | None
) -> dict[str, Assignment]:
    """Return what the user said that its columns mean, by the signature of its header."""
    zone = day.site.stable.zone
    roles = checked_roles([role.strip() for role in columns.split(",")]) if columns else None
    options = Options(memory.assignments(day.site.stable.farm, [ANALYSER]), header_row=header_row)
    try:
        name, day.content = name_and_content(file)
        table = find_table(open_file(day.content, name), options)
        assigned = {table.signature: roles} if table and roles else {}
        options = replace(options, assignments={**options.assignments, **assigned})
        readings, notices = read_analyser(day.content, zone, name, outside, options)
        series = summarise(readings)
    except InvalidInput as error:
        remedies = [REMEDIES[problem.template] for problem in error.problems if problem.template in REMEDIES]
        raise InvalidInput([*error.under("file"), *remedies]) from None
    day.series = {
        "name": name,
        "sha256": sha256(day.content).hexdigest(),
        **({"columns": list(said.roles)} if table and (said := options.assignments.get(table.signature)) else {}),
        "hourly": series.hourly,
        "notices": [{"template": one.template, "values": one.values} for one in (*notices, *series.notices)],
    }
    started = str(series.start.astimezone(zone).date())
    _adopt(day.noted, {"date": started, "hours": series.hours, "series_faults": series.faults, **series.means})
    return assigned


def _adopt(noted: dict[str, Any], from_the_file: dict[str, Any]) -> None:
    if str(noted.get("date", from_the_file["date"])) != from_the_file["date"]:
        raise refusal(gettext_noop("The file starts on %(date)s."), "date", date=from_the_file["date"])
    noted |= from_the_file
