from calculations.reading import DeclaredCounts, Options, read_answers, read_file
from calculations.times import DEFAULT_ZONE

PERIODS = ("grazing", "vacancy")


def read(content, name="", **options):
    return read_file(content if isinstance(content, bytes) else content.encode(), DEFAULT_ZONE, name=name, **options)


def records(content, **options):
    """Each record as a short line, for a file that reads without problems."""
    reading = read(content, **options)
    assert not (faults := list(map(str, [*reading.obstacles, *reading.problems]))), faults
    return [
        " ".join(map(str, one.record.as_dict(DEFAULT_ZONE).values())).replace(":00+02:00", "")
        for one in reading.found()
    ]


def answering(herd=None, sick_bay=0, **answers):
    counts = herd and DeclaredCounts(herd, None, sick_bay)
    return {"options": Options(counts=counts, answers=read_answers(answers))}


def windows(content, **answers):
    """Each window or vacancy as "05-12T08:00 05-12T14:00"."""
    lines = (line.split() for line in records(content, **answering(**answers)))
    return [" ".join(at[5:16] for at in line[1:3] if at[:2] == "20") for line in lines if line[0] in PERIODS]


def asked(content, **answers):
    """The options that the file cannot be read without."""
    reading = read(content, **answering(**answers))
    assert len(reading) == 0
    return [question.option for question in reading.questions if not question.answer]


def refusal(content, **answers):
    reading = read(content, **answering(**answers))
    assert (len(reading), reading.questions) == (0, [])
    return reading.obstacles[0].text()
