from django.db import migrations

from compliance.web.append_only import append_only


class Migration(migrations.Migration):
    dependencies = [("permits", "0001_initial")]
    operations = [append_only("permits_permit"), append_only("permits_permitreview")]
