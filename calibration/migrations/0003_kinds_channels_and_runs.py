import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import calibration.models.job
import records.clock
import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0002_queries_and_who_entered"),
        ("instruments", "0004_kinds_channels_and_runs"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
            ],
            options={
                "verbose_name": "run",
                "verbose_name_plural": "runs",
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="channels",
            field=models.JSONField(blank=True, default=list, verbose_name="channels"),
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="item_readout",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="instruments.instrument",
                verbose_name="item's readout, if it has another",
            ),
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="tolerance_rows",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Without a range, a row applies at every temperature. Where two meet, the narrower holds.",
                verbose_name="tolerance, ±",
            ),
        ),
        migrations.AddField(
            model_name="historicalprocedure",
            name="item_kinds",
            field=records.fields.ChoicesField(
                blank=True,
                default=list,
                help_text="If none is ticked, platinum resistance and direct-reading thermometers.",
                verbose_name="kinds of item",
            ),
        ),
        migrations.AddField(
            model_name="historicalrequestitem",
            name="tolerance_rows",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Without a range, a row applies at every temperature. Where two meet, the narrower holds.",
                verbose_name="tolerance, ±",
            ),
        ),
        migrations.AddField(
            model_name="historicalseries",
            name="channels",
            field=models.JSONField(blank=True, default=dict, verbose_name="further channels"),
        ),
        migrations.AddField(
            model_name="historicalseries",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AddField(
            model_name="job",
            name="channels",
            field=models.JSONField(blank=True, default=list, verbose_name="channels"),
        ),
        migrations.AddField(
            model_name="job",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AddField(
            model_name="job",
            name="item_readout",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="instruments.instrument",
                verbose_name="item's readout, if it has another",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="tolerance_rows",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Without a range, a row applies at every temperature. Where two meet, the narrower holds.",
                verbose_name="tolerance, ±",
            ),
        ),
        migrations.AddField(
            model_name="procedure",
            name="item_kinds",
            field=records.fields.ChoicesField(
                blank=True,
                default=list,
                help_text="If none is ticked, platinum resistance and direct-reading thermometers.",
                verbose_name="kinds of item",
            ),
        ),
        migrations.AddField(
            model_name="requestitem",
            name="tolerance_rows",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Without a range, a row applies at every temperature. Where two meet, the narrower holds.",
                verbose_name="tolerance, ±",
            ),
        ),
        migrations.AddField(
            model_name="series",
            name="channels",
            field=models.JSONField(blank=True, default=dict, verbose_name="further channels"),
        ),
        migrations.AddField(
            model_name="series",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AlterField(
            model_name="historicaljob",
            name="item_unit",
            field=models.CharField(
                blank=True, choices=calibration.models.job.item_units, max_length=10, verbose_name="item is read as"
            ),
        ),
        migrations.AlterField(
            model_name="historicaljob",
            name="reference_unit",
            field=models.CharField(
                choices=[
                    ("ratio", "Bridge ratio (Ω/Ω)"),
                    ("ohm", "Resistance (Ω)"),
                    ("celsius", "Temperature (°C)"),
                    ("kilohm", "Resistance (kΩ)"),
                    ("microvolt", "Voltage (µV)"),
                    ("millivolt", "Voltage (mV)"),
                    ("volt", "Voltage (V)"),
                    ("milliamp", "Current (mA)"),
                ],
                default="ratio",
                max_length=10,
                verbose_name="references are read as",
            ),
        ),
        migrations.AlterField(
            model_name="historicaljob",
            name="table_step",
            field=records.fields.DecimalText(
                blank=True,
                help_text="If given, the certificate has a table from the coefficients.",
                max_length=41,
                verbose_name="step of the table",
            ),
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
                ],
                default="point",
                max_length=20,
                verbose_name="step",
            ),
        ),
        migrations.AlterField(
            model_name="job",
            name="item_unit",
            field=models.CharField(
                blank=True, choices=calibration.models.job.item_units, max_length=10, verbose_name="item is read as"
            ),
        ),
        migrations.AlterField(
            model_name="job",
            name="reference_unit",
            field=models.CharField(
                choices=[
                    ("ratio", "Bridge ratio (Ω/Ω)"),
                    ("ohm", "Resistance (Ω)"),
                    ("celsius", "Temperature (°C)"),
                    ("kilohm", "Resistance (kΩ)"),
                    ("microvolt", "Voltage (µV)"),
                    ("millivolt", "Voltage (mV)"),
                    ("volt", "Voltage (V)"),
                    ("milliamp", "Current (mA)"),
                ],
                default="ratio",
                max_length=10,
                verbose_name="references are read as",
            ),
        ),
        migrations.AlterField(
            model_name="job",
            name="table_step",
            field=records.fields.DecimalText(
                blank=True,
                help_text="If given, the certificate has a table from the coefficients.",
                max_length=41,
                verbose_name="step of the table",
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
                ],
                default="point",
                max_length=20,
                verbose_name="step",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalRun",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical run",
                "verbose_name_plural": "historical runs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="shared_run",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="calibration.run",
                verbose_name="run",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="shared_run",
            field=models.ForeignKey(
                blank=True,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="jobs",
                to="calibration.run",
                verbose_name="run",
            ),
        ),
    ]
