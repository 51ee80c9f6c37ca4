"""A campaign as one user may see it. It is judged anew each time."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations import models
from calculations.models.campaign import CampaignEstimate, JudgedDay
from calculations.models.parameters import constants
from calculations.models.protocol import REASONS
from compliance.accounts.models import User
from compliance.factors.models import DAY_NUMBERS, Campaign, Measurement, Site
from compliance.factors.wording import warning_text
from compliance.registry import selectors as registry
from compliance.web.language import LANGUAGE


@dataclass
class Day:
    site: Site
    number: int
    entries: list[Measurement]
    """All that was ever entered for it, in order."""
    judged: JudgedDay | None = None
    warnings: tuple[str, ...] = ()

    @property
    def planned_for(self) -> date:
        return self.site.planned_day(self.number)

    @property
    def measurement(self) -> Measurement | None:
        return self.entries[-1] if self.entries else None

    @property
    def reasons(self) -> list[str]:
        codes = self.judged.reasons if self.judged else []
        return [LANGUAGE.say(REASONS[code], **constants("campaign")) for code in codes]

    def as_input(self) -> dict[str, Any]:
        return {
            **self.entries[-1].noted,
            "stable": str(self.site.stable_id),
            "in_use_since": str(self.site.in_use_since),
        }


class Results:
    def __init__(self, user: User, campaign: Campaign) -> None:
        sites = list(campaign.sites.select_related("stable__farm"))
        visible = set(registry.stables(user).filter(sites__campaign=campaign).values_list("id", flat=True))
        days = {(site.id, number): Day(site, number, []) for site in sites for number in DAY_NUMBERS}
        for entry in Measurement.objects.filter(site__in=sites).defer("content").select_related("author"):
            days[entry.site_id, entry.number].entries.append(entry)
        whole = _judge([day for day in days.values() if day.entries], sites)
        self.campaign = campaign
        self.sites = {
            site: [days[site.id, number] for number in DAY_NUMBERS] for site in sites if site.stable_id in visible
        }
        self.hidden_stables = len(sites) - len(self.sites)
        # From the factor and one's own days, another farm's would follow.
        self.estimate = None if self.hidden_stables else whole
        self._lacking = whole.days_lacking_by_stable
        for farm_id in {site.stable.farm_id for site in self.sites}:
            registry.get_farm(user, farm_id)  # The farm can see who from outside has looked.

    def day(self, site: Site, number: int) -> Day:
        return self.sites[site][number - 1]

    def missing(self) -> Iterator[str]:
        for site in self.sites:
            if count := self._lacking.get(str(site.stable_id)):
                text = ngettext(
                    "%(stable)s needs %(count)s more usable day.", "%(stable)s needs %(count)s more usable days.", count
                )
                yield text % {"stable": site, "count": count}
        if self.estimate is None:
            return
        if (count := self.estimate.days_lacking) > sum(self._lacking.values()):
            yield ngettext(
                "The campaign needs %(count)s more usable day in all.",
                "The campaign needs %(count)s more usable days in all.",
                count,
            ) % {"count": count}
        if count := self.estimate.stables_lacking:
            yield ngettext(
                "The factor is provisional until %(count)s more stable is measured.",
                "The factor is provisional until %(count)s more stables are measured.",
                count,
            ) % {"count": count}
        yield from (warning.text(_) for warning in self.estimate.warnings if not warning.path)


def _judge(measured: list[Day], sites: list[Site]) -> CampaignEstimate:
    estimate = models.campaign([day.as_input() for day in measured], [str(site.stable_id) for site in sites])
    for index, (day, judged) in enumerate(zip(measured, estimate.days, strict=True)):
        day.judged = judged
        day.warnings = tuple(warning_text(one) for one in estimate.warnings if one.path[:2] == ("days", index))
    return estimate
