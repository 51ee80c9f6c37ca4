from django.urls import path

from compliance.files.views import downloads, importing, previewing

STABLE = "stables/<uuid:stable_id>"
IMPORT = f"{STABLE}/files/<uuid:import_id>"

urlpatterns = [
    path(f"{STABLE}/files/", importing.files, name="files"),
    path(f"{IMPORT}/", previewing.one_import, name="import"),
    path(f"{IMPORT}/original/", importing.original, name="import-original"),
    path(f"{IMPORT}/withdraw/", importing.withdraw, name="withdraw-import"),
    path(f"{STABLE}/entries/<int:sequence>/file/", importing.import_of_entry, name="import-of-entry"),
    path(f"{STABLE}/years/<year:year>/export.<slug:ending>", downloads.export_year, name="export-year"),
    path(f"{STABLE}/month-sheet/", downloads.month_sheet, name="month-sheet"),
    path("farms/<uuid:farm_id>/export.zip", downloads.export_farm, name="export-farm"),
    path("templates/<slug:language>/<slug:layout>.<slug:ending>", downloads.template, name="template"),
]
