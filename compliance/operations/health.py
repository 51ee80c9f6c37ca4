"""How an installation is doing. It is read from the database and Redis, so every process tells the same."""

import shutil
from collections.abc import Iterator
from datetime import datetime

import redis
from django.conf import settings
from django.core.cache import cache
from django.db.models import Min, OuterRef, Q, Subquery
from django.utils import timezone
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from compliance.accounts.models import OutgoingMail
from compliance.assessments.freshness import outdated_by_itself
from compliance.assessments.models import Assessment
from compliance.assessments.selectors import never_assessed, stables_to_check
from compliance.assessments.tasks import LAST_SWEEP
from compliance.logbook.models import Entry
from compliance.registry.models import Farm
from compliance.statements.evidence.signing import UnusableKey
from compliance.statements.keys import installation_key
from compliance.statements.selectors import unfinished
from compliance.timestamps.models import Outage
from compliance.web.jobs import IN_THE_BACKGROUND

STARTED = timezone.now()
FIRST_MISSED = "first-asked-for-a-sweep"


def seconds_since_last_sweep() -> float | None:
    last: datetime | None = cache.get(LAST_SWEEP)
    return (timezone.now() - last).total_seconds() if last else None


def queued_jobs() -> int | None:
    """`None` if Redis does not answer."""
    # Celery keeps a list for each priority.
    lists = (settings.NAMESPACE, f"{settings.NAMESPACE}\x06\x16{IN_THE_BACKGROUND}")
    try:
        with redis.Redis.from_url(settings.REDIS_URL, **settings.REDIS_TIMEOUTS) as client:
            return sum(client.llen(name) for name in lists)
    except redis.RedisError:
        return None


def stale_since(now: datetime) -> datetime | None:
    """Return when the longest-waiting assessment fell behind. Other rules or a retirement count from start-up."""
    first_unchecked = Entry.objects.filter(stable=OuterRef("stable"), sequence=OuterRef("checked_through") + 1)
    moments = Assessment.objects.aggregate(
        entry=Min(Subquery(first_unchecked.values("recorded_at"))),
        expiry=Min("expires_at", filter=Q(expires_at__lte=now)),
    )
    moments |= never_assessed().aggregate(enrolment=Min("recorded_at"))
    if Assessment.objects.filter(outdated_by_itself(now)).exclude(expires_at__lte=now).exists():
        moments["release"] = STARTED
    return min(filter(None, moments.values()), default=None)


def _without_a_sweep(now: datetime) -> float:
    """An alert cannot fire on a gauge that is absent."""
    cache.add(FIRST_MISSED, now, None)
    since: datetime = cache.get(LAST_SWEEP) or cache.get(FIRST_MISSED, now)
    return (now - since).total_seconds()


def _signing_seconds_left(now: datetime) -> float:
    try:
        return (installation_key().expires_at - now).total_seconds()
    except UnusableKey:
        return 0


class Metrics(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        now = timezone.now()
        values: dict[str, tuple[str, float | None]] = {
            "farms": ("Registered farms.", Farm.objects.count()),
            "stale_stables": ("Stables with an assessment to make or check.", len(list(stables_to_check()))),
            "oldest_stale_assessment_seconds": (
                "How long the oldest of those has waited.",
                max((now - (stale_since(now) or now)).total_seconds(), 0),
            ),
            "unfinished_statements": ("Issued statements that lack a file.", unfinished().count()),
            "seconds_since_last_sweep": (
                "Since a worker last began one, or since none is known.",
                _without_a_sweep(now),
            ),
            "mails_waiting": ("In the outbox.", OutgoingMail.objects.count()),
            "certificate_seconds_left": ("Until nothing can be signed.", _signing_seconds_left(now)),
            "data_folder_free_bytes": ("On the data folder's disk.", shutil.disk_usage(settings.DATA_FOLDER).free),
        }
        if settings.REDIS_URL:
            queued = queued_jobs()
            values |= {"redis_up": ("Whether Redis answers.", queued is not None), "queued_jobs": ("In Redis.", queued)}
        if settings.TSA_URL:
            values["timestamp_authority_up"] = ("Whether its last answer was a stamp.", not Outage.objects.exists())
        for name, (explanation, value) in values.items():
            if value is not None:
                yield GaugeMetricFamily(f"stalboek_{name}", explanation, value)
