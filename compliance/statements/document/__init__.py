"""A statement in words, in the active language. The page and the PDF both show this."""

from datetime import datetime
from io import BytesIO

import segno
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from compliance.documents import Document, Seal
from compliance.statements.document import differences, evidence, stable, summary
from compliance.statements.evidence.content import Content


def statement_document(content: Content, *, signer: str | None = None) -> Document:
    issuance, year = content["issuance"], {"year": content["year"]}
    title = _("Annual statement %(year)s") % year if issuance else _("Draft statement %(year)s") % year
    enrolled = [part for part in content["stables"] if part["result"]]
    blocks = [
        *summary.blocks(content),
        *(differences.blocks(issuance["supersedes"]) if issuance and issuance["supersedes"] else ()),
        *(
            block
            for part in enrolled
            for block in stable.blocks(part, is_draft=not issuance, starts_page=part is enrolled[0])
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
        blocks=blocks,
        seal=_seal(issuance["check_url"]) if issuance else None,
        watermark="" if issuance else _("DRAFT"),
    )


def _seal(url: str) -> Seal:
    svg = BytesIO()
    segno.make_qr(url, error="m").save(svg, kind="svg", xmldecl=False, omitsize=True, border=2, light="#fff")
    return Seal(svg.getvalue().decode(), url, _("Genuine and current? Scan to check."))
