"""Packing a statement and its evidence."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from hashlib import sha256
from itertools import islice
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from calculations import rulesets
from compliance.statements.evidence import layout
from compliance.statements.evidence.content import Content, StablePart
from compliance.statements.evidence.signing import Signer

Members = Mapping[str, Iterable[bytes]]
LINES_PER_CHUNK = 1000


def statement_json(content: Content) -> bytes:
    stables = [
        {name: value for name, value in part.items() if name not in layout.OWN_MEMBER} for part in content["stables"]
    ]
    return as_json({**content, "stables": stables})


def members_of(content: Content, pdf: bytes, lines_of: Callable[[StablePart], Iterable[bytes]]) -> Members:
    members: dict[str, Iterable[bytes]] = {layout.PDF: [pdf], layout.STATEMENT: [statement_json(content)]}
    for part in content["stables"]:
        members[layout.entries_of(part["id"])] = _in_chunks(lines_of(part))
        if result := part["result"]:
            rules = result["rules"], result["rules_version"]
            members[layout.rule_set(*rules)] = [rulesets.source(*rules).encode()]
            members[layout.part_of(part["id"], "enrolment")] = [as_json(part["enrolment"])]
            members[layout.part_of(part["id"], "result")] = [as_json(result)]
    return members


def write_bundle(
    target: IO[bytes], members: Members, signer: Signer, *, calculation_version: int, format: int = layout.FORMATS[-1]
) -> None:
    about = {"format": layout.FORMAT_NAME, "version": format, "calculation_version": calculation_version}
    write_sealed(target, members, signer, about)


def write_sealed(target: IO[bytes], members: Members, signer: Signer, about: Mapping[str, object]) -> None:
    """Write a zip with a signed manifest of its members' hashes."""
    # The quickest level, as someone is waiting for it.
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        listed = {**members, layout.SIGNER: [signer.certificates_pem()]}
        files = {name: write_member(archive, name, chunks) for name, chunks in listed.items()}
        manifest = json.dumps({**about, "files": files}, indent=1).encode()
        archive.writestr(layout.MANIFEST, manifest)
        archive.writestr(layout.SIGNATURE, signer.sign(manifest))


def write_member(archive: ZipFile, name: str, chunks: Iterable[bytes], *, force_zip64: bool = False) -> str:
    """Return its SHA-256."""
    digest = sha256()
    with archive.open(name, "w", force_zip64=force_zip64) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()


def as_json(data: Any) -> bytes:
    return json.dumps(data, sort_keys=True, ensure_ascii=False).encode() + b"\n"


def _in_chunks(lines: Iterable[bytes]) -> Iterator[bytes]:
    remaining = iter(lines)
    while batch := list(islice(remaining, LINES_PER_CHUNK)):
        yield b"\n".join([*batch, b""])
