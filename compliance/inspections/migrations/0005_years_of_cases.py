from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from compliance.web.append_only import append_only


def take_the_year_of_the_visit(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    cases = apps.get_model("inspections", "Case").objects
    for case_id, day in list(cases.filter(year=None).values_list("id", "visit__date")):
        cases.filter(id=case_id).update(year=day.year)


class Migration(migrations.Migration):
    dependencies = [("inspections", "0004_rulings_and_reports")]
    operations = [
        append_only("inspections_frozenreport"),
        append_only("inspections_signedreport"),
        migrations.RunPython(take_the_year_of_the_visit, migrations.RunPython.noop),
    ]
