from django.apps.registry import Apps
from django.db import migrations
from django.utils.timezone import localdate

from compliance.web.append_only import removable_when


def number_the_cases(apps: Apps, _schema_editor: object) -> None:
    cases = list(apps.get_model("inspections", "Case").objects.order_by("opened_at", "id"))
    for serial, case in enumerate(cases, start=1):
        case.number = f"{localdate(case.opened_at).year}-{serial:04}"
        case.save(update_fields=["number"])
    if cases:
        apps.get_model("inspections", "Service").objects.create(id=1, cases_numbered=len(cases))


class Migration(migrations.Migration):
    dependencies = [("inspections", "0007_case_file")]
    operations = [
        removable_when("inspections_step", "EXISTS (SELECT 1 FROM inspections_removal WHERE id = OLD.case_id)"),
        removable_when(
            "inspections_signedreport",
            """EXISTS (SELECT 1 FROM inspections_removal removal JOIN inspections_frozenreport report
                       ON report.visit_id = removal.id WHERE report.id = OLD.report_id)""",
        ),
        migrations.RunPython(number_the_cases, migrations.RunPython.noop),
    ]
