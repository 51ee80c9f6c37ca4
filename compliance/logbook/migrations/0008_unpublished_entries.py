from django.db import migrations

from compliance.web.append_only import removable_when

IS_UNPUBLISHED = "EXISTS (SELECT 1 FROM logbook_reservation WHERE stable_id = OLD.stable_id AND length < OLD.sequence)"


class Migration(migrations.Migration):
    dependencies = [("logbook", "0007_reservations")]
    operations = [removable_when("logbook_entry", IS_UNPUBLISHED)]
