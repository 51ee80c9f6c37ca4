"""Short ways to issue a statement and to read what comes of it."""

import json
from io import BytesIO
from zipfile import ZipFile

from pypdf import PdfReader

from compliance.statements import selectors, services, tasks


def issue(logbook, year=2025, language="en", **options):
    farm = logbook.stable.farm
    statement, _ = services.issue(user=logbook.user, farm=farm, year=year, language=language, **options)
    tasks.make_files(str(statement.id))
    return statement


def status(statement):
    return selectors.Status(statement).code


def bundle_of(statement):
    return selectors.file_content(statement, "bundle")


def unpacked(bundle):
    with ZipFile(BytesIO(bundle)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def member(bundle, name):
    return json.loads(unpacked(bundle)[name])


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]
