from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from compliance.accounts.models import User
from compliance.files.models import Import
from compliance.registry.models import Stable


def imports(stable: Stable) -> QuerySet[Import]:
    """Return the files that entries came from, newest first."""
    return stable.imports.exclude(first_entry=None).defer("content").select_related("user").order_by("-first_entry")


def get_import(user: User, stable: Stable, import_id: UUID) -> Import:
    """A file that was only previewed is nobody's business but its uploader's."""
    visible = Import.objects.filter(Q(user=user) | Q(first_entry__isnull=False), stable=stable)
    return get_object_or_404(visible.select_related("user", "stable__farm"), id=import_id)


def get_import_of_entry(stable: Stable, sequence: int) -> Import:
    added = Q(first_entry__lte=sequence, last_entry__gte=sequence)
    took_back = Q(withdrawn_from_entry__lte=sequence, withdrawn_to_entry__gte=sequence)
    return get_object_or_404(imports(stable), added | took_back)
