from django.db import migrations, models

import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0002_uncertainty_at_points"),
    ]

    operations = [
        migrations.AddField(
            model_name="calibration",
            name="extended_from",
            field=models.DateField(blank=True, editable=False, null=True, verbose_name="due before the concession"),
        ),
        migrations.AddField(
            model_name="calibration",
            name="table_points",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Copy the highest and the lowest as printed. They show whether a coefficient is mistyped.",
                verbose_name="points from the certificate's table",
            ),
        ),
        migrations.AddField(
            model_name="calibration",
            name="table_readings",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Copy one or two as printed. They show whether the corrections have the right sign.",
                verbose_name="points from the certificate's table",
            ),
        ),
        migrations.AddField(
            model_name="historicalcalibration",
            name="extended_from",
            field=models.DateField(blank=True, editable=False, null=True, verbose_name="due before the concession"),
        ),
        migrations.AddField(
            model_name="historicalcalibration",
            name="table_points",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Copy the highest and the lowest as printed. They show whether a coefficient is mistyped.",
                verbose_name="points from the certificate's table",
            ),
        ),
        migrations.AddField(
            model_name="historicalcalibration",
            name="table_readings",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Copy one or two as printed. They show whether the corrections have the right sign.",
                verbose_name="points from the certificate's table",
            ),
        ),
    ]
