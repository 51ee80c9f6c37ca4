"""Everything that a farm has, in one zip. `docs/files.md` describes it."""

import json
from pathlib import PurePath
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.utils.text import slugify

from compliance.files import selectors
from compliance.files.exports.year import YearExport, record_list_csv
from compliance.files.models import Import
from compliance.logbook import selectors as logbook
from compliance.registry import selectors as registry
from compliance.registry.models import Farm, Stable
from compliance.registry.serializers import FarmSerializer, StableSerializer
from compliance.registry.signals import farm_exporting
from compliance.web.archives import write_json

FORMAT = 1


def write_farm(farm: Farm, target: IO[bytes]) -> None:
    with ZipFile(target, "w", ZIP_DEFLATED) as archive:
        about = {
            "format": FORMAT,
            "farm": FarmSerializer(farm).data,
            "people": list(registry.people(farm).values("user_id", "user__email", "user__name", "role", "joined_at")),
            "changes": list(
                farm.changes.values("what", "old_province", "new_province", "old_owner", "new_owner", "changed_at")
            ),
            "stables": [_write_stable(stable, archive) for stable in farm.stables.all()],
        }
        write_json(archive, "farm.json", about)
        farm_exporting.send(Farm, farm=farm, archive=archive)


def _write_stable(stable: Stable, archive: ZipFile) -> dict[str, Any]:
    folder, head = f"{slugify(stable.name)[:40] or 'stable'}-{stable.id}", logbook.head(stable)
    entries = logbook.entries(stable).filter(sequence__lte=head.length)
    with archive.open(f"{folder}/entries.jsonl", "w", force_zip64=True) as chain:
        for entry in entries.order_by("sequence").iterator():
            chain.write(
                json.dumps({"entry": entry.canonical(), "hash": entry.hash}, ensure_ascii=False).encode() + b"\n"
            )
    current = logbook.as_records(entries.records().current(up_to=head.length).order_by("start", "sequence"))
    archive.writestr(f"{folder}/records.csv", record_list_csv(current, stable.zone))
    for enrolment in logbook.enrolments([stable]):
        assert enrolment.year is not None
        archive.writestr(f"{folder}/{enrolment.year}.json", YearExport(stable, enrolment.year).json())
    files = [_write_original(upload, folder, archive) for upload in selectors.imports(stable).iterator(chunk_size=1)]
    return {**StableSerializer(stable).data, "folder": folder, "length": head.length, "head": head.hash, "files": files}


def _write_original(upload: Import, folder: str, archive: ZipFile) -> dict[str, Any]:
    name = PurePath(upload.name)
    path = f"{folder}/files/{upload.first_entry}-{slugify(name.stem)[:60]}.{slugify(name.suffix)[:10] or 'bin'}"
    archive.writestr(path, bytes(upload.content))
    return {
        "path": path,
        "name": upload.name,
        "sha256": upload.sha256,
        "state": upload.state,
        "imported_at": upload.imported_at,
        "answers": [
            {name: question[name] for name in ("option", "answer", "source")}
            for question in upload.report.get("questions", [])
        ],
    }
