from django.urls import path

from compliance.statements.views import accepting, issuing, reading

YEAR = "farms/<uuid:farm_id>/years/<year:year>"
STATEMENT = "statements/<uuid:statement_id>"

urlpatterns = [
    path(f"{YEAR}/draft/", issuing.draft, name="draft-statement"),
    path(f"{YEAR}/draft/pdf/", issuing.draft_pdf, name="draft-pdf"),
    path(f"{YEAR}/close/", issuing.close_year, name="close-year"),
    path("statements/", reading.statements, name="statements"),
    path(f"{STATEMENT}/", reading.statement, name="statement"),
    path(f"{STATEMENT}/accept/", accepting.accept, name="accept-statement"),
    path(f"{STATEMENT}/ask-to-reopen/", accepting.ask_to_reopen, name="ask-to-reopen"),
    path(f"{STATEMENT}/reopen/", accepting.answer_request, name="reopen-year"),
    path(f"{STATEMENT}/pdf/", reading.pdf, name="statement-pdf"),
    path(f"{STATEMENT}/bundle/", reading.bundle, name="statement-bundle"),
    path("check/<slug:code>/", reading.check, name="check-statement"),
]
