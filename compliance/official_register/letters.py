"""The letters with which owners claim their farms, as one PDF to print."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import Any

from django.http import FileResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from compliance.accounts.models import User
from compliance.documents import Block, Bullets, Document, Facts, Figures, Masthead, Paragraph
from compliance.documents.pdf import typeset
from compliance.documents.seals import seal_for
from compliance.official_register.services.claiming import CODE_LIFE, issue_codes
from compliance.registry.models import Farm
from compliance.web.links import public_url
from compliance.web.templatetags.wording import when

MOST_LETTERS = 500


def letters_download(user: User, farms: Sequence[Farm]) -> FileResponse:
    address, title = public_url() + reverse("claim-farm"), _("Your farm in Stalboek")
    seal = seal_for(address, _("Scan to begin."))
    blocks: list[Block] = []
    for farm, code in issue_codes(user=user, farms=farms).items():
        blocks += [Masthead(title, farm.name, seal)] if blocks else []
        blocks += _letter(farm, code, address, user)
    about: dict[str, Any] = {
        "title": title,
        "subtitle": farms[0].name,
        "footer": "",
        "language": get_language() or "en",
    }
    pdf = typeset(Document(**about, made_at=timezone.now(), blocks=blocks, seal=seal))
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=f"{slugify(title)}.pdf")


def _letter(farm: Farm, code: str, address: str, sender: User) -> Iterator[Block]:
    facts = [
        (_("Address"), farm.address),
        (_("Enterprise number"), farm.enterprise_number),
        (_("Farm number"), farm.farm_number),
        (_("Date"), when(timezone.localdate())),
        (_("Sent by"), " · ".join(dict.fromkeys([str(sender), sender.email]))),
    ]
    yield Facts([fact for fact in facts if fact[1]])
    yield Paragraph(
        _(
            "The authority’s register lists this farm as one that reports on its ammonia measures. In Stalboek you "
            "log grazing, cleaning and empty stables, see what they earn, and issue your annual statement."
        )
    )
    yield Bullets(
        [
            _("Go to %(address)s") % {"address": address},
            _("Sign in, or make an account."),
            _("Type the code below. The farm is then yours, with any permit that the register has for it."),
        ]
    )
    yield Figures([(_("Your code"), code)])
    last_day = {"date": when((timezone.now() + CODE_LIFE).date())}
    yield Paragraph(
        _("It works once, until %(date)s. Keep it to yourself: whoever has it can take the farm.") % last_day
    )
    yield Paragraph(
        _(
            "Do you keep this farm in Stalboek already? Use the code, and go on logging where you did. "
            "An inspector joins the two."
        )
    )
