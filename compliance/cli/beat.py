"""`stalboek beat`: starts the periodic jobs, for workers that run with --no-sweep."""

import argparse

from compliance.cli.startup import require_redis, start


def run(options: argparse.Namespace) -> None:
    require_redis("Beat")
    start(demo=options.demo)
    from compliance.celery import app

    app.Beat(quiet=True, redirect_stdouts=False).run()
