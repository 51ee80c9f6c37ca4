"""Short ways for an inspector to work."""

from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image

from compliance.inspections.models import Lead
from compliance.inspections.services import cases, leads, observations, rulings, visits
from compliance.logbook.services import FORM


class Visiting:
    def __init__(self, inspector, logbook, day=None):
        self.inspector, self.stable = inspector, logbook.stable
        self.visit, _ = visits.plan_visit(user=inspector, farm=self.stable.farm, date=day or timezone.localdate())
        self.url = f"/inspections/{self.visit.id}"
        self.api = f"/api/v1{self.url}"

    def start(self):
        self.visit = visits.start_visit(user=self.inspector, visit=self.visit)
        return self

    def observe(self, kind, start, **fields):
        return observations.observe(**self._by, kind=kind, start=start, **fields)[0]

    def rule_on(self, entry, slip=False, fields=(), **changes):
        about = {"record_id": entry.record_id, "slip": slip, "fields": fields}
        return rulings.rule_on(**self._by, **about, reason="Seen", changes=changes or None)

    def check(self, **outcomes):
        visits.fill_in_checklist(user=self.inspector, visit=self.visit, stable=self.stable, outcomes=outcomes)

    def finish(self):
        self.visit = visits.finish_visit(user=self.inspector, visit=self.visit)

    def open_case(self, **year):
        return cases.open_case(user=self.inspector, visit=self.start().visit, subject="Open gate", text="Seen", **year)[
            0
        ]

    @property
    def _by(self):
        return {"user": self.inspector, "visit": self.visit, "stable": self.stable, "origin": FORM}


def photo(name="photo.jpg", size=(60, 40), kind="JPEG", **options):
    content = BytesIO()
    Image.new("RGB", size, "green").save(content, kind, **options)
    return SimpleUploadedFile(name, content.getvalue())


def screened(logbook, year=2025):
    logbook.assess(year)
    leads.screen_stable(logbook.stable.id)
    return Lead.objects.get(stable=logbook.stable, year=year)
