import tracemalloc
from statistics import median
from time import perf_counter


def timed(work, *arguments, **options):
    began = perf_counter()
    work(*arguments, **options)
    return perf_counter() - began


def medians(rounds):
    return map(median, zip(*rounds, strict=True))


def peak_megabytes(work, *arguments):
    tracemalloc.start()
    work(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def report(what, first, second, unit="ms"):
    scale = 1000 if unit == "ms" else 1
    print(f"{what}: {first * scale:.1f} / {second * scale:.1f} {unit} = {first / second:.2f}", flush=True)
