"""One stamp for all the chains that moved, and each stable's proofs."""

import asyncio
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Subquery
from django.utils import timezone

from compliance.logbook import selectors as logbook
from compliance.registry.models import Stable
from compliance.timestamps import authority, merkle
from compliance.timestamps.models import Stamp, StampedHead

SWEEPS_BETWEEN_STAMPS = 24 * 60


def is_due() -> bool:
    recently = timezone.now() - timedelta(seconds=SWEEPS_BETWEEN_STAMPS * settings.SWEEP_SECONDS)
    return authority.is_worth_asking() and not Stamp.objects.filter(made_at__gt=recently).exists()


def stamp_heads() -> Stamp | None:
    """Raises `AuthorityIsDown`. The authority is sent one hash, and learns nothing of any farm."""
    last = logbook.newest_first(OuterRef("id")).values("hash")[:1]
    stables = Stable.objects.annotate(length=logbook.length_of("id"), head=Subquery(last)).filter(length__gt=0)
    is_stamped = Exists(StampedHead.objects.filter(stable=OuterRef("id"), length__gte=OuterRef("length")))
    heads = list(stables.filter(~is_stamped).order_by("id").values_list("id", "length", "head"))
    if not heads:
        return None
    root, paths = merkle.tree([merkle.leaf(*head) for head in heads])
    with authority.asking() as stamper:
        token = asyncio.run(stamper.async_timestamp(root, "sha256")).dump()
    with transaction.atomic():
        stamp, is_new = Stamp.objects.get_or_create(root=root.hex(), defaults={"size": len(heads), "token": token})
        rows = (
            StampedHead(
                stamp=stamp, stable_id=stable_id, length=length, head=head, index=index, path=list(map(bytes.hex, path))
            )
            for index, ((stable_id, length, head), path) in enumerate(zip(heads, paths, strict=True))
        )
        StampedHead.objects.bulk_create(rows if is_new else [], batch_size=1000)
    return stamp


def proofs_of(stable_id: str, before: datetime) -> list[dict[str, Any]]:
    """A proof that no longer fits the chain is given too: that is what it is for."""
    heads = StampedHead.objects.filter(stable=UUID(stable_id), stamp__made_at__lte=before).order_by("length", "id")
    proofs = heads.values("length", "head", "index", "path", size=F("stamp__size"), root=F("stamp__root"))
    return [dict(proof) for proof in proofs]


def tokens_for(roots: set[str]) -> dict[str, bytes]:
    return {root: bytes(token) for root, token in Stamp.objects.filter(root__in=roots).values_list("root", "token")}
