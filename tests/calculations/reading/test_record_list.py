import json

import pytest

from calculations import InvalidInput
from calculations.reading import read_records
from calculations.times import DEFAULT_ZONE

CLEAN = """kind,start,end,herd,out,sick_bay,method,litres_per_m2,note
grazing,2025-06-13T08:05,2025-06-13T15:00,112,112,,,,één groep
cleaning,2025-06-13T08:30,,,,,water,0.5,
"""
RECORDS = [
    {
        "kind": "grazing",
        "start": "2025-06-13T08:05:00+02:00",
        "end": "2025-06-13T15:00:00+02:00",
        "herd": 112,
        "out": 112,
        "sick_bay": 0,
        "note": "één groep",
    },
    {"kind": "cleaning", "start": "2025-06-13T08:30:00+02:00", "method": "water", "litres_per_m2": "0.5"},
]


def read(content):
    return read_records(content if isinstance(content, bytes) else content.encode(), DEFAULT_ZONE)


def records(content):
    return [record.as_dict(DEFAULT_ZONE) for record in read(content).records]


FORMS = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without bom": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.encode("cp1252"),
    "excel": "sep=;\r\n" + CLEAN.replace(",", ";").replace("0.5", "0,5").replace("\n", "\r\n"),
    "tabs and old line ends": CLEAN.replace(",", "\t").replace("\n", "\r"),
    "title and empty rows": "Logboek 2025,,\n\n" + CLEAN.replace("\n", "\n,,,\n"),
    "capitals and spaces": CLEAN.replace("kind,start", " Kind ,START\xa0").replace("grazing,", "Grazing ,"),
    "day first": CLEAN.replace("2025-06-13T", "13/06/2025 ").replace("08:05", "8u05").replace("15:00", "15u"),
    "month first": CLEAN.replace("2025-06-13T", "6/13/25 ").replace("15:00", "3:00 PM"),
    "counts": CLEAN.replace("112,112,", '"112,0",112.0,-'),
    "json": json.dumps(RECORDS),
    "case file": json.dumps({"year": 2025, "records": RECORDS}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_records(form):
    assert records(FORMS[form]) == RECORDS


def test_an_unproven_date_order_and_a_skipped_column_are_mentioned():
    assert list(map(str, read("kind,start,weather\nsoiling,1/2/2025,rain").notices)) == [
        "The column “weather” is no field of a record, and was skipped.",
        "Dates such as “1/2/2025” were read with the day first.",
    ]


def test_a_header_alone_is_no_records():
    assert records("kind,start\n") == []


def test_unreadable_rows_are_listed_together_by_the_line_they_start_on():
    with pytest.raises(InvalidInput) as refused:
        read('kind,start,note\nsoiling,2025-06-01,"two\nlines"\nsoiling,soon,\n\nsoiling,,\n')

    assert [problem.path for problem in refused.value.problems] == [("line 4", "start"), ("line 6", "start")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "The file is empty."),
        ("a,b\n1,2", "No header"),
        (b"PK\x03\x04...", "workbook"),
        (b"kind,start\x00\x81", "not text"),
        ("kind,start,start\n", "“start” occurs twice"),
        ("kind,start\nsoiling,2025-06-01,5", "line 2: This row has more cells"),
        ('kind,start,note\nsoiling,2025-06-01,"cut', "line 2: The row cannot be read"),
        ("kind,start\nsoiling,13/1/2025\nsoiling,1/13/2025", "Write all dates one way"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InvalidInput, match=message):
        read(content)
