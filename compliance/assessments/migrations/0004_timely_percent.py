from django.apps.registry import Apps
from django.db import migrations, models


def have_them_made_again(apps: Apps, _schema_editor: object) -> None:
    apps.get_model("assessments", "Assessment").objects.update(expires_at=models.F("assessed_at"))


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0003_forecasts"),
    ]

    operations = [
        migrations.AddField(
            model_name="assessment",
            name="timely_percent",
            field=models.DecimalField(decimal_places=1, default=0, max_digits=4),
        ),
        migrations.RunPython(have_them_made_again, migrations.RunPython.noop),
    ]
