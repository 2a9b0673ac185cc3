import django.db.models.deletion
from django.db import migrations, models

import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0004_sources_as_items"),
        ("instruments", "0005_humidity"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicaljob",
            name="humidity_reference",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="The reference thermometer then measures the air's temperature.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="instruments.instrument",
                verbose_name="humidity reference",
            ),
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="temperature_tolerance",
            field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance of the temperature, ±"),
        ),
        migrations.AddField(
            model_name="historicalrequestitem",
            name="temperature_tolerance",
            field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance of the temperature, ±"),
        ),
        migrations.AddField(
            model_name="historicalseries",
            name="humidity_reference",
            field=models.JSONField(blank=True, default=list, verbose_name="humidity reference"),
        ),
        migrations.AddField(
            model_name="job",
            name="humidity_reference",
            field=models.ForeignKey(
                blank=True,
                help_text="The reference thermometer then measures the air's temperature.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="instruments.instrument",
                verbose_name="humidity reference",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="temperature_tolerance",
            field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance of the temperature, ±"),
        ),
        migrations.AddField(
            model_name="requestitem",
            name="temperature_tolerance",
            field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance of the temperature, ±"),
        ),
        migrations.AddField(
            model_name="series",
            name="humidity_reference",
            field=models.JSONField(blank=True, default=list, verbose_name="humidity reference"),
        ),
        migrations.AlterField(
            model_name="historicalseries",
            name="step",
            field=models.CharField(
                choices=[
                    ("zero-initial", "First zero point"),
                    ("self-heating", "Self-heating"),
                    ("point", "Point"),
                    ("hysteresis", "Hysteresis, on the way down"),
                    ("zero-final", "Repeated at the end"),
                    ("water", "Water point after it"),
                    ("air", "Temperature alone"),
                ],
                default="point",
                max_length=20,
                verbose_name="step",
            ),
        ),
        migrations.AlterField(
            model_name="series",
            name="step",
            field=models.CharField(
                choices=[
                    ("zero-initial", "First zero point"),
                    ("self-heating", "Self-heating"),
                    ("point", "Point"),
                    ("hysteresis", "Hysteresis, on the way down"),
                    ("zero-final", "Repeated at the end"),
                    ("water", "Water point after it"),
                    ("air", "Temperature alone"),
                ],
                default="point",
                max_length=20,
                verbose_name="step",
            ),
        ),
    ]
