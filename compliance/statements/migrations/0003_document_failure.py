"""The model gets a plainer name, and keeps its table."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("statements", "0002_append_only")]
    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RenameModel("Setback", "DocumentFailure"),
                migrations.AlterModelTable("DocumentFailure", "statements_setback"),
                migrations.AlterField(
                    "DocumentFailure",
                    "statement",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="document_failure",
                        serialize=False,
                        to="statements.statement",
                    ),
                ),
            ]
        )
    ]
