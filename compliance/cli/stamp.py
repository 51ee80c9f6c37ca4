"""`stalboek stamp`."""

import argparse

from compliance.cli.errors import UsageError
from compliance.cli.startup import start


def run(options: argparse.Namespace) -> None:
    start(demo=options.demo)
    from django.conf import settings

    from compliance.timestamps.authority import AuthorityIsDown
    from compliance.timestamps.services import stamp_heads

    if not settings.TSA_URL:
        raise UsageError("Set STALBOEK_TSA_URL to a timestamp authority. There is no default one.")
    try:
        stamp = stamp_heads()
    except AuthorityIsDown as error:
        raise UsageError(f"The timestamp authority failed: {error}") from None
    print(f"Logbooks stamped: {stamp.size}." if stamp else "No logbook has moved since its last stamp.")
