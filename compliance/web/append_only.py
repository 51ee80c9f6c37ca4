"""For migrations: triggers that refuse to change or delete a table's rows.

SQLite drops them whenever a later migration rebuilds the table, so such a migration must add them again.
"""

from collections.abc import Callable

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def append_only(table: str) -> migrations.RunPython:
    refusal = f"The table {table} is append-only"
    changes = ("update", "delete")
    add = {
        "sqlite": [
            f"""CREATE TRIGGER IF NOT EXISTS {table}_no_{change} BEFORE {change} ON {table}
                BEGIN SELECT RAISE(ABORT, '{refusal}'); END"""
            for change in changes
        ],
        "postgresql": [
            _refusing(table),
            f"""CREATE OR REPLACE TRIGGER {table}_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}
                FOR EACH STATEMENT EXECUTE FUNCTION {table}_refuse()""",
        ],
    }
    drop = {
        "sqlite": [f"DROP TRIGGER {table}_no_{change}" for change in changes],
        "postgresql": [f"DROP FUNCTION {table}_refuse CASCADE"],
    }
    return migrations.RunPython(_running(add), _running(drop))


def removable_when(table: str, condition: str) -> migrations.RunPython:
    """Let rows of an append-only table be deleted if a condition in SQL holds. It names the row as OLD."""
    add = {
        "sqlite": [
            f"DROP TRIGGER {table}_no_delete",
            f"""CREATE TRIGGER {table}_no_delete BEFORE DELETE ON {table} WHEN NOT {condition}
                BEGIN SELECT RAISE(ABORT, 'The table {table} is append-only'); END""",
        ],
        "postgresql": [
            _refusing(table),
            f"""CREATE OR REPLACE TRIGGER {table}_no_change BEFORE UPDATE OR TRUNCATE ON {table}
                FOR EACH STATEMENT EXECUTE FUNCTION {table}_refuse()""",
            f"""CREATE OR REPLACE FUNCTION {table}_removal() RETURNS trigger LANGUAGE plpgsql AS
                $$ BEGIN IF {condition} THEN RETURN OLD; END IF;
                RAISE integrity_constraint_violation USING MESSAGE = 'The table {table} is append-only'; END $$""",
            f"""CREATE OR REPLACE TRIGGER {table}_no_delete BEFORE DELETE ON {table}
                FOR EACH ROW EXECUTE FUNCTION {table}_removal()""",
        ],
    }
    undo = {
        "sqlite": [
            f"DROP TRIGGER {table}_no_delete",
            f"CREATE TRIGGER {table}_no_delete BEFORE DELETE ON {table} BEGIN SELECT RAISE(ABORT, 'append-only'); END",
        ],
        "postgresql": [f"DROP FUNCTION {table}_removal CASCADE"],
    }
    return migrations.RunPython(_running(add), _running(undo))


def _refusing(table: str) -> str:
    return f"""CREATE OR REPLACE FUNCTION {table}_refuse() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = 'The table {table} is append-only'; END $$"""


def _running(statements: dict[str, list[str]]) -> Callable[[Apps, BaseDatabaseSchemaEditor], None]:
    def run(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
        for statement in statements[editor.connection.vendor]:
            editor.execute(statement)

    return run
