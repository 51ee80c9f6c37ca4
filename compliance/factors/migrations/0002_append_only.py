from django.db import migrations

from compliance.web.append_only import append_only


class Migration(migrations.Migration):
    dependencies = [("factors", "0001_initial")]
    operations = [append_only("factors_measurement")]
