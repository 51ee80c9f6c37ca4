"""`stalboek reassess`: assess a year again for every stable, whether it is stale or not."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from uuid import UUID

from tqdm import tqdm

from compliance.cli.startup import configure, start


def run(options: argparse.Namespace) -> None:
    start(demo=options.demo)
    from compliance.logbook.models import Entry

    stables = list(Entry.objects.current_enrolments().filter(year=options.year).values_list("stable", flat=True))
    processes = ProcessPoolExecutor(options.processes, get_context("spawn"), partial(configure, demo=options.demo))
    try:
        spread = map if options.processes == 1 else partial(processes.map, chunksize=10)
        changed = sum(tqdm(spread(partial(_reassess, year=options.year), stables), total=len(stables), unit="stable"))
    finally:
        processes.shutdown(cancel_futures=True)
    print(f"Stables assessed for {options.year}: {len(stables)}. With another figure than before: {changed}.")


def _reassess(stable_id: UUID, year: int) -> bool:
    from compliance.assessments.services import reassess

    return reassess(stable_id=stable_id, year=year)
