from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def expect_ten_thousand_entries(_apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    """While most stables have only an enrolment, PostgreSQL would plan for a logbook of one entry."""
    if editor.connection.vendor == "postgresql":
        editor.execute("ALTER TABLE logbook_entry ALTER stable_id SET (n_distinct = -0.0001)")


class Migration(migrations.Migration):
    dependencies = [("logbook", "0008_unpublished_entries")]
    operations = [migrations.RunPython(expect_ten_thousand_entries, migrations.RunPython.noop)]
