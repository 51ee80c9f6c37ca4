"""Short ways to work on a stable in the service."""

import re
from dataclasses import dataclass
from html import unescape

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from django.utils.html import strip_tags

from compliance.accounts.models import User
from compliance.assessments.selectors import standing
from compliance.assessments.services import refresh_assessments
from compliance.files import services as files
from compliance.logbook import selectors, services
from compliance.logbook.models import Action, AuthorRole
from compliance.logbook.services.appending import Author, append, draft_record
from compliance.registry.models import Stable

PASSWORD = "koeien-in-de-wei"
DAIRY = {"measure": "daily_grazing", "category": "R-1", "places": 100, "floor": "a_slatted"}
SUCKLERS = {"measure": "continuous_grazing", "category": "R-2", "places": 100, "floor": "a_slatted"}
VEAL = {"measure": "veal_vacancy", "category": "R-4", "places": 100}


@dataclass
class Logbook:
    user: User
    stable: Stable

    @property
    def url(self):
        return f"/stables/{self.stable.id}"

    @property
    def api(self):
        return f"/api/v1{self.url}"

    @property
    def length(self):
        return selectors.head(self.stable).length

    def records(self):
        return [entry.record.as_dict(self.stable.zone) for entry in selectors.records(self.stable).reverse()]

    def enrol(self, year=2025, fields=DAIRY, **changes):
        return services.enrol(**self._by_form, year=year, data=fields | changes).entry

    def log(self, *records):
        return services.log_records(**self._by_form, data=records)[0].entry

    def correct(self, entry, record, **around):
        data = {**record, "reason": "A slip", **around}
        return services.correct_record(**self._by_form, record_id=entry.record_id, data=data).entry

    def close(self, entry, end, **around):
        return services.close_record(**self._by_form, record_id=entry.record_id, data={"end": end, **around}).entry

    def withdraw(self, entry):
        return services.withdraw_record(**self._by_form, record_id=entry.record_id, data={"reason": "A slip"}).entry

    def import_file(self, content, name="log.csv"):
        file = SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
        upload, sheets = files.receive(user=self.user, stable=self.stable, file=file)
        obstacles = files.store_import(upload, files.read(upload, sheets)).obstacles
        assert not obstacles, obstacles
        return upload

    def overrule(self, inspector, entry, **changes):
        record = entry.record._replace(**changes)
        correction = draft_record(self.stable, record, origin=services.FORM, action=Action.CORRECT, supersedes=entry)
        append(self.stable, [correction], author=Author(inspector.id, AuthorRole.INSPECTOR), at=timezone.now())
        return correction

    def assess(self, year=2025):
        refresh_assessments(stable_id=self.stable.id)
        return standing(self.stable, year).assessment.result

    def is_up_to_date(self, year=2025):
        return standing(self.stable, year).up_to_date

    @property
    def _by_form(self):
        return {"user": self.user, "stable": self.stable, "origin": services.FORM}


def text(response):
    """What a page says, without its markup."""
    return " ".join(unescape(strip_tags(response.text.replace("><", "> <"))).split())


def secret_on(response):
    return unescape(re.search(r'<code class="secret">(.*?)</code>', response.text)[1])
