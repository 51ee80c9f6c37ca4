"""A made-up region on a PostgreSQL and a Redis of its own: `make bench SIZE=1000`."""

import argparse
import os
from pathlib import Path
from tempfile import TemporaryDirectory

from compliance.cli.startup import start
from tests.benchmarks.measuring import report
from tests.end_to_end.installation import Installation
from tests.faults.servers import OwnPostgres, OwnRedis

FEW_FARMS, MANY_FARMS = 100, 10_000
QUIET = {"STALBOEK_LOG_LEVEL": "WARNING", "STALBOEK_API_RATE": "1000000"}


def measure(installation, redis, size):
    from tests.benchmarks import reassessing, requests
    from tests.benchmarks.made_up_region import Region

    region = Region()
    region.grow_to(FEW_FARMS)
    for stable in region.stables:
        reassessing.refresh(stable)
    at_few = requests.page_times(region)
    region.grow_to(size)
    reassessing.in_this_process(region.stables)
    reassessing.with_workers(installation, redis, region.stables)
    region.pad_to(MANY_FARMS)
    for name, seconds in requests.page_times(region).items():
        report(f"{name} at {max(size, MANY_FARMS)} farms, beside {FEW_FARMS}", seconds, at_few[name])


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--size", type=int, default=200, help=f"stable-years, from {FEW_FARMS}; 0 to skip them")
    parser.add_argument("--seconds", type=int, default=60, help="for the fifty clients; 0 to skip them")
    options = parser.parse_args()
    with TemporaryDirectory() as folder, OwnPostgres() as postgres, OwnRedis() as redis:

        def installation(name, **variables):
            Path(folder, name).mkdir()
            return Installation(Path(folder, name), **QUIET, **variables)

        servers = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
        with installation("region", **servers) as regional:
            os.environ.update(regional.environment)
            start(demo=False)
            if options.size:
                measure(regional, redis, max(options.size, FEW_FARMS))
        from tests.benchmarks import crowd

        ways = [("embedded", {"embedded": True}, []), ("PostgreSQL and Redis", servers, ["--workers", "2"])]
        for way, variables, arguments in ways if options.seconds else ():
            with installation(way, **variables) as served:
                served.serve(*arguments)
                crowd.run(way, served, options.seconds)


if __name__ == "__main__":
    main()
