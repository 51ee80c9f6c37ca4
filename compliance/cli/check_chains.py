"""`stalboek check-chains`."""

import argparse

from tqdm import tqdm

from compliance.cli.errors import UsageError
from compliance.cli.startup import start


def run(options: argparse.Namespace) -> int:
    start(demo=options.demo)
    from compliance.operations.chains import faults_of
    from compliance.registry.models import Farm

    farms = Farm.objects.all()
    if not farms:
        raise UsageError("There is no farm to check. Are STALBOEK_DATA and DATABASE_URL those of the service?")
    faults = [fault for farm in tqdm(farms, unit="farm", disable=None) for fault in faults_of(farm)]
    print("\n".join(faults) or f"Every chain holds. Farms checked: {len(farms)}.")
    return int(bool(faults))
