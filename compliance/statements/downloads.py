"""A statement's files as responses, for the pages and the API alike."""

from io import BytesIO
from uuid import UUID

from django.conf import settings
from django.http import FileResponse, Http404
from django.utils.text import slugify
from django.utils.translation import gettext as _

from calculations.messages import Message, gettext_noop
from compliance.accounts.models import User
from compliance.documents.pdf import typeset
from compliance.registry.models import Farm
from compliance.statements import selectors
from compliance.statements.composing import compose
from compliance.statements.document import statement_document
from compliance.statements.models import StatementFile
from compliance.web.errors import Conflict
from compliance.web.filenames import stem_for

NOT_READY = Message((), gettext_noop("This file is still being made. Try again in a few seconds."))


def pdf_download(user: User, statement_id: UUID, language: str | None) -> FileResponse:
    """Unless another is asked for, the PDF is in the language of the bundle."""
    if language and language not in dict(settings.LANGUAGES):
        raise Http404
    return _stored(user, statement_id, language)


def bundle_download(user: User, statement_id: UUID) -> FileResponse:
    return _stored(user, statement_id, StatementFile.BUNDLE)


def draft_download(farm: Farm, year: int) -> FileResponse:
    pdf = typeset(statement_document(compose(farm, year).content))
    mark = slugify(_("DRAFT"))
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=f"{_stem(farm.name, year)}-{mark}.pdf")


def _stored(user: User, statement_id: UUID, name: str | None) -> FileResponse:
    statement = selectors.get_statement(user, statement_id)
    name = name or statement.language
    content = selectors.file_content(statement, name)
    if content is None:
        raise Conflict([NOT_READY])
    ending = ".zip" if name == StatementFile.BUNDLE else f"-{name}.pdf"
    filename = f"{_stem(statement.farm.name, statement.year)}-v{statement.version}{ending}"
    return FileResponse(BytesIO(content), as_attachment=True, filename=filename)


def _stem(farm: str, year: int) -> str:
    return f"{stem_for(farm)}-{year}"
