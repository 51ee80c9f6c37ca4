from calculations.reading import read_file
from calculations.times import DEFAULT_ZONE


def read(content, name="", **options):
    return read_file(content if isinstance(content, bytes) else content.encode(), DEFAULT_ZONE, name=name, **options)


def records(content, **options):
    """Each record as a short line, for a file that reads without problems."""
    reading = read(content, **options)
    assert list(map(str, [*reading.obstacles, *reading.problems])) == []
    return [
        " ".join(map(str, one.record.as_dict(DEFAULT_ZONE).values())).replace(":00+02:00", "")
        for one in reading.found()
    ]
