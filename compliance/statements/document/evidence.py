"""The last part: what a reader needs to check the statement."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from compliance.documents import Block, Cell, Column, Facts, Heading, Paragraph, Table
from compliance.statements.document import words
from compliance.statements.evidence.content import Content


def blocks(content: Content, signer: str | None) -> Iterator[Block]:
    if issuance := content["issuance"]:
        yield Heading(_("Checking this statement"), 1)
        yield Paragraph(
            _(
                "The check page says whether this statement is genuine and current. To check its figures without "
                "trusting the farm or the server, ask for its evidence bundle and run “stalboek verify” on it."
            )
        )
        fingerprint = [(_("Signer’s fingerprint"), signer)] if signer else []
        yield Facts(
            [(_("Check page"), issuance["check_url"]), *fingerprint, (_("Declared on issuing"), str(words.COMPLETE))]
        )
    yield Heading(_("The logbooks"), 2 if issuance else 1)
    yield Paragraph(
        _("Each logbook is a chain of hashes. A later logbook that lacks this hash at this length was rewritten.")
    )
    yield Table(
        [
            Column(_("Stable"), 1.7),
            Column(_("Entries"), 1.4, is_number=True),
            # Wide enough for any hash to stay on one line.
            Column(_("Last hash"), 9, is_number=True),
        ],
        [[Cell(part["name"]), Cell(str(part["length"])), Cell(part["head"])] for part in content["stables"]],
    )
