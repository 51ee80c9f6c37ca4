"""What someone with a zip tool, or with a key of their own, can do to a bundle."""

import json
from datetime import UTC, datetime
from hashlib import sha256
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from compliance.documents import Document
from compliance.documents.pdf import typeset
from compliance.logbook import chain
from compliance.statements.evidence import layout
from compliance.statements.evidence.pdf_signing import sign_pdf
from compliance.statements.evidence.signing import Signer
from compliance.statements.evidence.writing import as_json, write_bundle

NOW = datetime(2026, 1, 1, tzinfo=UTC)
FORGER = Signer.self_made(NOW)


def zipped(members, compression=ZIP_DEFLATED):
    packed = BytesIO()
    with ZipFile(packed, "w", compression) as archive:
        for name, content in members.items() if isinstance(members, dict) else members:
            archive.writestr(name, content)
    return packed.getvalue()


def signed_anew(members, *, with_pdf=True, calculation_version=1, format=1):
    """With a manifest that fits, and a PDF that does."""
    listed = {name: [content] for name, content in members.items() if not name.startswith("manifest.")}
    if with_pdf:
        keywords = layout.pdf_keyword(sha256(members["statement.json"]).hexdigest())
        bare = Document(title="T", subtitle="", footer="", language="en", made_at=NOW, blocks=[], keywords=keywords)
        listed["statement.pdf"] = [sign_pdf(typeset(bare), FORGER)]
    packed = BytesIO()
    write_bundle(packed, listed, FORGER, calculation_version=calculation_version, format=format)
    return packed.getvalue()


def edit(members, name, change):
    data = json.loads(members[name])
    change(data)
    members[name] = as_json(data)


def rechain(members, part_index, change):
    """Change a logbook's entries, and give it a new chain that the statement names."""
    statement = json.loads(members["statement.json"])
    part = statement["stables"][part_index]
    entries = [json.loads(line) for line in members[layout.entries_of(part["id"])].splitlines()]
    change(entries)
    previous = chain.first_link(part["id"])
    for sequence, entry in enumerate(entries, start=1):
        entry.update(sequence=sequence, previous=previous)
        previous = chain.digest(entry)
    part.update(length=len(entries), head=previous)
    members[layout.entries_of(part["id"])] = "".join(f"{chain.as_text(entry)}\n" for entry in entries).encode()
    members["statement.json"] = as_json(statement)
