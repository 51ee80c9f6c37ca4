from django.db import migrations

from compliance.web.append_only import append_only


class Migration(migrations.Migration):
    dependencies = [("statements", "0001_initial")]
    operations = [append_only("statements_statement"), append_only("statements_statementfile")]
