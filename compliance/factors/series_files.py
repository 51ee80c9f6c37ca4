"""An analyser's file between two tries of the day's form, with the column mapper for it."""

from typing import Any, Self
from uuid import uuid4

from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from calculations import InvalidInput
from calculations.reading import Options, open_file
from calculations.reading.analyser_columns import ANALYSER, find_table
from compliance.accounts.access import signed_in
from compliance.files import memory
from compliance.files.forms import HeaderForm, RolesForm
from compliance.files.reports import table_report
from compliance.files.services import name_and_content
from compliance.registry.models import Farm

KEPT_FOR_SECONDS = 1800
ROLES = {
    "time": _("Date or time"),
    "point": _("Sampling point"),
    "nh3": _("NH₃ at the row’s point"),
    "co2": _("CO₂ at the row’s point"),
    "nh3_inside": _("NH₃ inside"),
    "nh3_outside": _("NH₃ outside"),
    "co2_inside": _("CO₂ inside"),
    "co2_outside": _("CO₂ outside"),
    "unit": _("Unit"),
    "gas": _("Name of the gas"),
    "value": _("Value of that gas"),
}


class SeriesFile:
    """A browser does not send a file a second time, so each user's last refused one waits in the cache."""

    def __init__(self, request: HttpRequest, farm: Farm) -> None:
        self._key, self._farm = f"series-file:{signed_in(request).id}", farm
        self.token, self.name, self.content = "", "", b""
        self.file: UploadedFile | None = request.FILES.get("file")
        self.header: HeaderForm | None = None
        self.columns: RolesForm | None = None
        self.choices: dict[str, Any] = {}
        token, name, content = cache.get(self._key, ("", "", b"")) if "kept_file" in request.POST else ("", "", b"")
        self.is_lost = not self.file and request.POST.get("kept_file", "") != token
        if token and not self.file and not self.is_lost:
            self.file = SimpleUploadedFile(name, content)
            self._read_choices(request)

    def kept(self) -> Self:
        """Keep the file, and make the mapper's forms for the next try."""
        if self.file and (table := self._table(self.choices.get("header_row"))):
            self.token = uuid4().hex
            cache.set(self._key, (self.token, self.name, self.content), KEPT_FOR_SECONDS)
            roles = self.choices["columns"].split(",") if "columns" in self.choices else []
            chosen = {f"column_{index}": role for index, role in enumerate(roles)}
            self.header, self.columns = HeaderForm(None, table), RolesForm(None, table, ROLES, initial=chosen)
        return self

    def _read_choices(self, request: HttpRequest) -> None:
        header_row = request.POST.get("header_row", "")
        if header_row.isdecimal() and len(header_row) < 5:
            self.choices["header_row"] = int(header_row)
        # The roles on the page were those of the header that it showed.
        if header_row == request.POST.get("shown_row") and (table := self._table(self.choices.get("header_row"))):
            form = RolesForm(request.POST, table, ROLES)
            if form.is_valid() and form.has_changed():
                self.choices["columns"] = ",".join(form.roles)

    def _table(self, header_row: int | None) -> dict[str, Any] | None:
        assert self.file is not None
        try:
            self.file.seek(0)
            self.name, self.content = name_and_content(self.file)
            self.file.seek(0)
            options = Options(memory.assignments(self._farm, [ANALYSER]), header_row=header_row)
            table = find_table(open_file(self.content, self.name), options)
        except InvalidInput:
            return None
        return table_report(table) if table else None
