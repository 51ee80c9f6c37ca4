"""One upload for several of a farm's stables. Each stable gets an import of its own, with its own evidence."""

from collections.abc import Mapping
from dataclasses import replace
from uuid import uuid4

from calculations.reading.questions import Source
from compliance.files import memory
from compliance.files.choices import Choices
from compliance.files.models import Import
from compliance.registry.models import Stable


def others_of(upload: Import) -> list[Import]:
    batch = Import.objects.filter(batch=upload.batch, user=upload.user, stable__farm=upload.stable.farm_id)
    return list(batch.exclude(id=upload.id).select_related("stable").order_by("stable__name")) if upload.batch else []


def spread(upload: Import, stables: Mapping[str, Stable]) -> list[tuple[Import, Choices]]:
    """Return an unsaved import for each name with its choices, starting with the upload itself."""
    Import.objects.filter(id__in=[other.id for other in others_of(upload)], first_entry=None).delete()
    upload.batch = uuid4()
    if upload.stable not in stables.values():
        upload.stable = next(iter(stables.values()))
    choices = Choices.from_json(upload.choices)
    return [
        (_for(stable, upload), _of_one(name, choices))
        for name, stable in sorted(stables.items(), key=lambda one: one[1] != upload.stable)
    ]


def remembered_stables(upload: Import) -> dict[str, Stable]:
    """Return the stables that the names in this file went to before, if that is why its own was not asked for."""
    question = next((one for one in upload.report.get("questions", []) if one["option"] == "only"), None)
    if upload.batch or not question or question["source"] != Source.REMEMBERED:
        return {}
    known = memory.stables_by_name(upload.stable.farm, question["signature"])
    others = {name: stable for name, stable in known.items() if name in question["choices"] and stable != upload.stable}
    return {question["answer"]: upload.stable} | others if others else {}


def _for(stable: Stable, upload: Import) -> Import:
    if stable == upload.stable:
        return upload
    shared = {name: getattr(upload, name) for name in ("user", "name", "sha256", "content", "batch")}
    return Import(stable=stable, **shared)


def _of_one(name: str, choices: Choices) -> Choices:
    """Counts that were declared for one herd do not hold for another."""
    counts = choices.counts if choices.answers.get("only", name) == name else None
    return replace(choices, answers=choices.answers | {"only": name}, counts=counts)
