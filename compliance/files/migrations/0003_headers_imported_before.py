"""The reader now asks what a table is unless it says so. A farm that has imported one before is not asked."""

from typing import Any

from django.db import migrations


def remember_layouts(apps: Any, schema_editor: Any) -> None:
    imported = apps.get_model("files", "Import").objects.filter(state="imported").order_by("imported_at")
    for farm, report in imported.values_list("stable__farm", "report").iterator():
        for table in report.get("tables", []):
            # A column that was skipped may have counted animals, and nobody was asked whether the stable was empty.
            is_in_doubt = table["layout"] == "vacancy_sheet" and any(
                column["example"] and not column["role"] for column in table["columns"]
            )
            if table["layout"] and not is_in_doubt:
                apps.get_model("files", "ColumnChoice").objects.get_or_create(
                    farm_id=farm, signature=table["signature"], defaults={"answers": {"layout": table["layout"]}}
                )


class Migration(migrations.Migration):
    dependencies = [("files", "0002_remembered_answers")]
    operations = [migrations.RunPython(remember_layouts, migrations.RunPython.noop)]
