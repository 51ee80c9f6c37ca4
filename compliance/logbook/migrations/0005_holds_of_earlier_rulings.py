from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from compliance.web.append_only import append_only

CORRECTABLE = ("category", "places", "sick_bay_places", "floor", "interventions")


def hold_earlier_rulings(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    """A rejection that the farm has already answered with another enrolment holds nothing."""
    enrolments: Any = apps.get_model("logbook", "Entry").objects.filter(kind="enrolment")
    rulings = enrolments.filter(author_role="inspector").order_by("sequence")
    for ruling in {(one.stable_id, one.record_id): one for one in rulings}.values():
        of_the_stable = enrolments.filter(stable=ruling.stable_id).order_by("sequence")
        if of_the_stable.filter(year=ruling.year, action="add", sequence__gt=ruling.sequence).exists():
            continue
        by_the_farm = of_the_stable.filter(record_id=ruling.record_id).exclude(author_role="inspector").last()
        is_rejection = ruling.action == "withdraw"
        corrected = [field for field in CORRECTABLE if ruling.details[field] != by_the_farm.details[field]]
        for field in ["measure"] if is_rejection else corrected:
            apps.get_model("logbook", "Hold").objects.create(
                stable_id=ruling.stable_id,
                first_year=ruling.year,
                field=field,
                value=ruling.details[field],
                is_barred=is_rejection,
                record_id=ruling.record_id,
                sequence=ruling.sequence,
                reason=ruling.reason,
            )


class Migration(migrations.Migration):
    dependencies = [("logbook", "0004_holds_and_closed_years")]
    operations = [
        append_only("logbook_yeardecision"),
        migrations.RunPython(hold_earlier_rulings, migrations.RunPython.noop),
    ]
