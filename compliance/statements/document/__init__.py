"""A statement in words, in the active language. The page and the PDF both show this."""

from dataclasses import replace
from datetime import datetime

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from compliance.documents import Block, Document, Paragraph, Table
from compliance.documents.seals import seal_for
from compliance.statements.document import differences, evidence, stable, summary, words
from compliance.statements.evidence.content import Content


def statement_document(content: Content, *, signer: str | None = None, is_current: bool = True) -> Document:
    issuance, year = content["issuance"], {"year": content["year"]}
    title = _("Annual statement %(year)s") % year if issuance else _("Draft statement %(year)s") % year
    enrolled = [part for part in content["stables"] if part["result"]]
    required = words.required_percentages(content)
    blocks = [
        *summary.blocks(content),
        *(differences.blocks(issuance["supersedes"]) if issuance and issuance["supersedes"] else ()),
        *(
            block
            for part in enrolled
            for block in stable.blocks(
                part, required=required.get(part["id"]), is_draft=not issuance, starts_page=part is enrolled[0]
            )
        ),
        *evidence.blocks(content, signer),
    ]
    standing = [_("version %(version)s") % issuance, issuance["id"]] if issuance else [_("not issued, not signed")]
    return Document(
        title=title,
        subtitle=content["farm"]["name"],
        footer=" · ".join([title, *standing]),
        language=get_language() or "en",
        made_at=datetime.fromisoformat(content["as_of"]),
        blocks=blocks if is_current else list(map(_without_green, blocks)),
        seal=seal_for(issuance["check_url"], _("Genuine and current? Scan to check.")) if issuance else None,
        watermark="" if issuance else _("DRAFT"),
    )


def _without_green(block: Block) -> Block:
    """What was met when a statement was issued may no longer be."""
    if isinstance(block, Table):
        rows = [[replace(cell, tone="plain") if cell.tone == "success" else cell for cell in row] for row in block.rows]
        return replace(block, rows=rows)
    if isinstance(block, Paragraph) and block.tone == "success":
        return Paragraph(_("As it was issued") + f": {block.text}")
    return block
