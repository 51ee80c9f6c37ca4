"""`stalboek restore`."""

import argparse

from compliance.cli.backup import explained
from compliance.cli.startup import configure


def run(options: argparse.Namespace) -> None:
    configure(demo=options.demo)
    from compliance.operations.backup.restoring import restore_backup

    with explained():
        rows = restore_backup(options.file, overwrite=options.overwrite)
    print(f"Restored, and every chain holds. Farms: {rows['registry.farm']}. Entries: {rows['logbook.entry']}.")
