"""`stalboek what-if`: a line of CSV per farm, and the totals beside it."""

import argparse
import csv
import sys

from tqdm import tqdm

from calculations.reading.formulas import guard
from compliance.cli.errors import UsageError
from compliance.cli.startup import start


def run(options: argparse.Namespace) -> None:
    start(demo=options.demo)
    from compliance.operations import what_if

    try:
        rules = what_if.read_rules(options.rules)
        farms = tqdm(what_if.farms_enrolled_in(options.year), unit="farm", disable=None)
        effects = [what_if.effect_on(farm, options.year, rules) for farm in farms]
    except OSError as error:
        raise UsageError(f"{options.rules}: {error.strerror}") from None
    except what_if.UnusableRules as error:
        raise UsageError(f"{options.rules} is not a usable rule set: {error}") from None
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(what_if.Effect._fields)
    writer.writerows(effect._replace(name=guard(effect.name)) for effect in effects)
    totals = (f"{name} {sum(getattr(effect, name) for effect in effects)}" for name in what_if.Effect._fields[2:])
    print(f"In all, for {len(effects)} farms: {', '.join(totals)}. Nothing was stored.", file=sys.stderr)
