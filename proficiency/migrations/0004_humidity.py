from django.db import migrations, models

import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("proficiency", "0003_kinds_channels_and_runs"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalround",
            name="air_celsius",
            field=records.fields.DecimalText(
                blank=True,
                help_text="A round has one if it circulates a hygrometer. Its points and figures are then relative humidities.",
                max_length=41,
                verbose_name="temperature of the air",
            ),
        ),
        migrations.AddField(
            model_name="round",
            name="air_celsius",
            field=records.fields.DecimalText(
                blank=True,
                help_text="A round has one if it circulates a hygrometer. Its points and figures are then relative humidities.",
                max_length=41,
                verbose_name="temperature of the air",
            ),
        ),
        migrations.AlterField(
            model_name="historicalsubmission",
            name="method",
            field=models.CharField(
                choices=[
                    ("bath", "Comparison in liquid baths"),
                    ("block", "Comparison in dry blocks"),
                    ("fixed_points", "Fixed points"),
                    ("chamber", "Comparison in a climatic chamber"),
                    ("generator", "Humidity generator"),
                    ("mixed", "Several of these, or another"),
                ],
                default="bath",
                max_length=20,
                verbose_name="method",
            ),
        ),
        migrations.AlterField(
            model_name="submission",
            name="method",
            field=models.CharField(
                choices=[
                    ("bath", "Comparison in liquid baths"),
                    ("block", "Comparison in dry blocks"),
                    ("fixed_points", "Fixed points"),
                    ("chamber", "Comparison in a climatic chamber"),
                    ("generator", "Humidity generator"),
                    ("mixed", "Several of these, or another"),
                ],
                default="bath",
                max_length=20,
                verbose_name="method",
            ),
        ),
    ]
