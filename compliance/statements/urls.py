from django.urls import path

from compliance.statements.views import issuing, reading

YEAR = "farms/<uuid:farm_id>/years/<year:year>"
STATEMENT = "statements/<uuid:statement_id>"

urlpatterns = [
    path(f"{YEAR}/draft/", issuing.draft, name="draft-statement"),
    path(f"{YEAR}/draft/pdf/", issuing.draft_pdf, name="draft-pdf"),
    path(f"{YEAR}/close/", issuing.close_year, name="close-year"),
    path("statements/", reading.statements, name="statements"),
    path(f"{STATEMENT}/", reading.statement, name="statement"),
    path(f"{STATEMENT}/pdf/", reading.pdf, name="statement-pdf"),
    path(f"{STATEMENT}/bundle/", reading.bundle, name="statement-bundle"),
    path("check/<slug:code>/", reading.check, name="check-statement"),
]
