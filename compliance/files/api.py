from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.day_row import COUNTS
from calculations.messages import InvalidInput
from calculations.reading import DeclaredCounts, Reading, read_answers
from calculations.reading.choosing import checked_assignment
from compliance.accounts.access import signed_in
from compliance.files import labels, selectors, services
from compliance.files.choices import Choices
from compliance.files.models import Import
from compliance.files.serializers import ImportSerializer, ReasonSerializer, UploadSerializer
from compliance.files.views.downloads import farm_download, year_download
from compliance.registry.selectors import get_own_stable, get_stable
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.api_errors import by_field
from compliance.web.serializers import validated


@extend_schema(tags=["files"])
class Imports(Endpoint):
    serializer_class = ImportSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses=ImportSerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        """Get the files that records came from."""
        return self.paged(selectors.imports(get_stable(signed_in(request), stable_id)))

    @extend_schema(request=UploadSerializer, responses=dict.fromkeys([201, 200], ImportSerializer))
    def post(self, request: Request, stable_id: UUID) -> Response:
        """Import a file, all or nothing. 200 for a dry run, and for a file that adds nothing."""
        user = signed_in(request)
        stable = get_own_stable(user, stable_id)
        sent = validated(UploadSerializer, request.data)
        sent["dry_run"] |= request.query_params.get("dry_run", "").lower() in ("1", "true", "yes", "on")
        try:
            upload, reading = _read(sent, user=user, stable=stable)
        except InvalidInput as error:
            raise InvalidInput(
                problem if problem.path else problem.under("file") for problem in error.problems
            ) from None
        plan = (services.preview if sent["dry_run"] else services.store_import)(upload, reading)
        answer = dict(ImportSerializer(upload).data)
        if sent["dry_run"]:
            return Response(answer)
        if plan.obstacles:
            by_option = by_field(one for one in plan.obstacles if one.path)
            refusal = {"file": [one.text(gettext) for one in plan.obstacles], **by_option}
            return Response(refusal | answer, status.HTTP_400_BAD_REQUEST)
        earlier = selectors.imports(stable).filter(sha256=upload.sha256, state=Import.State.IMPORTED).first()
        return stored(answer | {"id": earlier and earlier.id}, created=upload.first_entry is not None)


def _read(sent: dict[str, Any], **by: Any) -> tuple[Import, Reading]:
    upload, sheets = services.receive(file=sent["file"], **by)
    counts = {name: sent[name] for name in COUNTS if name in sent}
    given = {name: sent[name] for name in ("skip_unreadable", "correct", "keep", "header_row") if name in sent}
    choices = Choices(counts=DeclaredCounts(**counts) if counts else None, answers=read_answers(sent), **given)
    upload.choices = choices.as_json()
    reading = services.read(upload, sheets)
    if "columns" in sent and reading.first_table:
        assignment = checked_assignment(
            sent["layout"], [role.strip() for role in sent["columns"].split(",")], labels.role
        )
        upload.choices = replace(choices, assignments={reading.first_table.signature: assignment}).as_json()
        reading = services.read(upload, sheets)
    return upload, reading


@extend_schema(tags=["files"])
class OneImport(Endpoint):
    serializer_class = ImportSerializer

    def get(self, request: Request, stable_id: UUID, import_id: UUID) -> Response:
        stable = get_stable(signed_in(request), stable_id)
        return Response(ImportSerializer(get_object_or_404(selectors.imports(stable), id=import_id)).data)


@extend_schema(tags=["files"], request=ReasonSerializer, responses=ImportSerializer)
class ImportWithdrawal(Endpoint):
    def post(self, request: Request, stable_id: UUID, import_id: UUID) -> Response:
        """Take a whole import back, by new entries."""
        user = signed_in(request)
        upload = selectors.get_import(user, get_own_stable(user, stable_id), import_id)
        services.withdraw_import(user=user, upload=upload, **validated(ReasonSerializer, request.data))
        return Response(ImportSerializer(upload).data)


@extend_schema(tags=["files"])
class Download(FileEndpoint):
    pass


class YearDownload(Download):
    def get(self, request: Request, stable_id: UUID, year: int, ending: str) -> FileResponse:
        """Get a year as `csv`, as a calculation file (`json`) or as a workbook (`xlsx`)."""
        return year_download(signed_in(request), stable_id, year, ending)


class FarmDownload(Download):
    def get(self, request: Request, farm_id: UUID) -> FileResponse:
        """Everything that the farm has."""
        return farm_download(signed_in(request), farm_id)


IMPORTS = "stables/<uuid:stable_id>/imports"

urlpatterns = [
    path(f"{IMPORTS}/", Imports.as_view(), name="api-imports"),
    path(f"{IMPORTS}/<uuid:import_id>/", OneImport.as_view(), name="api-import"),
    path(f"{IMPORTS}/<uuid:import_id>/withdraw/", ImportWithdrawal.as_view(), name="api-withdraw-import"),
    path(
        "stables/<uuid:stable_id>/years/<int:year>/export.<slug:ending>", YearDownload.as_view(), name="api-export-year"
    ),
    path("farms/<uuid:farm_id>/export.zip", FarmDownload.as_view(), name="api-export-farm"),
]
