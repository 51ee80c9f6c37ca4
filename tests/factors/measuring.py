"""Short ways to run a made-up campaign."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.factors.results import Results
from compliance.factors.services import campaigns, grants
from tests.calculations.models.measured import DAY, NOTED, as_csv, readings

DATES = {"in_use_since": "2024-06-01", "first_day": "2025-01-15"}
GRANT = {"factor": "7.81", "reference": "OMV/2025/0001", "decided_on": "2025-12-01"}


def series(start="2025-01-15T08:00", hours=24, name="day.csv"):
    return SimpleUploadedFile(name, as_csv(readings(hours, start)))


def grant(official, stable, **changes):
    return grants.record_grant(user=official, stable=stable, **GRANT | changes)[0]


class Measuring:
    def __init__(self, user, stable, campaign=None):
        dates = {name: date.fromisoformat(day) for name, day in DATES.items()}
        self.user = user
        self.campaign = campaign or campaigns.register(user=user, name="Trial", stable=stable, **dates)[0]
        self.site = campaigns.plan(user=user, campaign=self.campaign, stable=stable, **dates)[0]
        self.url = self.campaign.get_absolute_url()

    def day_url(self, number):
        return f"{self.url}stables/{self.site.stable_id}/days/{number}/"

    def upload(self, number, **options):
        file = series(f"{self.site.planned_day(number)}T08:00", **options)
        return campaigns.enter_day(user=self.user, site=self.site, number=number, data=NOTED, file=file)[0]

    def enter(self, *numbers, **changes):
        for number in numbers:
            data = DAY | {"date": str(self.site.planned_day(number))} | changes
            campaigns.enter_day(user=self.user, site=self.site, number=number, data=data)

    def results(self):
        return Results(self.user, self.campaign)
