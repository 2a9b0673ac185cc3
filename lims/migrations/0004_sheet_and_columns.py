from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("lims", "0003_year_first"),
    ]

    operations = [
        migrations.AddField(
            model_name="dataimport",
            name="columns",
            field=models.JSONField(blank=True, default=dict, verbose_name="columns"),
        ),
        migrations.AddField(
            model_name="dataimport",
            name="sheet",
            field=models.CharField(blank=True, max_length=255, verbose_name="sheet"),
        ),
        migrations.AddField(
            model_name="historicaldataimport",
            name="columns",
            field=models.JSONField(blank=True, default=dict, verbose_name="columns"),
        ),
        migrations.AddField(
            model_name="historicaldataimport",
            name="sheet",
            field=models.CharField(blank=True, max_length=255, verbose_name="sheet"),
        ),
        migrations.AlterField(
            model_name="dataimport",
            name="contents",
            field=models.CharField(
                choices=[
                    ("customers", "Customers"),
                    ("instruments", "Equipment and customers' items"),
                    ("results", "Past calibration results"),
                    ("calibrations", "Calibrations of your own equipment"),
                ],
                max_length=20,
                verbose_name="contents",
            ),
        ),
        migrations.AlterField(
            model_name="historicaldataimport",
            name="contents",
            field=models.CharField(
                choices=[
                    ("customers", "Customers"),
                    ("instruments", "Equipment and customers' items"),
                    ("results", "Past calibration results"),
                    ("calibrations", "Calibrations of your own equipment"),
                ],
                max_length=20,
                verbose_name="contents",
            ),
        ),
    ]
