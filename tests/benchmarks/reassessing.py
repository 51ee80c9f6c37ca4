"""Working a change of rules through a region."""

import re
import time
from pathlib import Path

from django.db.models import F, Max, Min

from compliance.assessments.models import Assessment, PackedPasses
from compliance.assessments.services import refresh_assessments
from compliance.inspections.models import Lead
from compliance.inspections.screening import VERSION
from compliance.logbook.models import Entry
from tests.benchmarks.measuring import report, timed
from tests.end_to_end.installation import eventually

COLUMNS = ("kind", "start", "start_date_only", "end", "end_date_only", "details", "record_id")


def read(stable):
    return list(Entry.objects.filter(stable=stable).records().values_list(*COLUMNS))


def refresh(stable):
    refresh_assessments(stable_id=stable.id)


def change_the_rules(stables):
    Assessment.objects.filter(stable__in=stables).update(rules_version=0)


def in_turn(stables):
    """Each stable is read and then assessed, so that a busy moment of the machine slows both."""
    return map(sum, zip(*((timed(read, stable), timed(refresh, stable)) for stable in stables), strict=True))


def in_this_process(stables):
    Assessment.objects.all().delete()
    PackedPasses.objects.all().delete()
    reading, first = in_turn(stables)
    report(f"Assess {len(stables)} stable-years for the first time, beside reading them", first, reading, unit="s")
    # A change of rules needs no new screening.
    Lead.objects.update(screened_entry=F("last_entry"), screening_version=VERSION)
    change_the_rules(stables)
    reading, again = in_turn(stables)
    report("Reassess them, beside reading them", again, reading, unit="s")


def with_workers(installation, redis, stables):
    def run(workers, chosen):
        redis.flush()
        change_the_rules(chosen)
        for _ in range(workers):
            installation.start("worker", "--no-sweep")
        eventually(lambda: Assessment.objects.filter(rules_version=0).count() < len(chosen))
        idle, total = _ticks()
        while Assessment.objects.filter(rules_version=0).exists():
            time.sleep(0.5)
        idle, total = (now - then for now, then in zip(_ticks(), (idle, total), strict=True))
        memory = max(_peak_megabytes(process.pid) for process in installation.processes)
        installation.stop()
        span = Assessment.objects.filter(stable__in=chosen).aggregate(first=Min("assessed_at"), last=Max("assessed_at"))
        return (span["last"] - span["first"]).total_seconds(), memory, 1 - idle / total

    (few, few_memory, _), (one, memory, one_busy), (two, _, two_busy) = (
        run(1, stables[: len(stables) // 10]),
        run(1, stables),
        run(2, stables),
    )
    report("One Celery worker against two", one, two, unit="s")
    print(f"  the cores were {one_busy:.0%} and {two_busy:.0%} busy")
    print(f"  a worker's process took {memory:.0f} MB")
    report("Ten times the stables", one, few, unit="s")
    report("  their memory", memory, few_memory, unit="MB")


def _ticks():
    ticks = list(map(int, Path("/proc/stat").read_text().split()[1:9]))
    return ticks[3] + ticks[4], sum(ticks)


def _peak_megabytes(pid):
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    statuses = (Path(f"/proc/{one}/status").read_text() for one in (pid, *children))
    return max(int(re.search(r"VmHWM:\s+(\d+)", status)[1]) for status in statuses) / 1024
