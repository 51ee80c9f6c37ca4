"""Triggers that refuse to change or delete an entry.

SQLite drops them whenever a later migration rebuilds the table, so such a migration must call `add_triggers` again.
"""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

REFUSAL = "The logbook is append-only"

ADD = {
    "sqlite": [
        f"""CREATE TRIGGER IF NOT EXISTS logbook_entry_no_{change.lower()} BEFORE {change} ON logbook_entry
            BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"""
        for change in ("UPDATE", "DELETE")
    ],
    "postgresql": [
        f"""CREATE OR REPLACE FUNCTION logbook_refuse_change() RETURNS trigger LANGUAGE plpgsql AS
            $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END $$""",
        """CREATE OR REPLACE TRIGGER logbook_entry_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON logbook_entry
            FOR EACH STATEMENT EXECUTE FUNCTION logbook_refuse_change()""",
    ],
}
DROP = {
    "sqlite": ["DROP TRIGGER logbook_entry_no_update", "DROP TRIGGER logbook_entry_no_delete"],
    "postgresql": ["DROP FUNCTION logbook_refuse_change CASCADE"],
}


def add_triggers(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    for statement in ADD[editor.connection.vendor]:
        editor.execute(statement)


def drop_triggers(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    for statement in DROP[editor.connection.vendor]:
        editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("logbook", "0001_initial")]
    operations = [migrations.RunPython(add_triggers, drop_triggers)]
