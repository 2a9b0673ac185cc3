import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import instruments.kinds.names
import records.clock
import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0003_table_points_and_concession"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="calibration",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AddField(
            model_name="calibration",
            name="table_signals",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Copy the highest and the lowest as printed. They show whether a coefficient is mistyped.",
                verbose_name="points from the certificate's table",
            ),
        ),
        migrations.AddField(
            model_name="historicalcalibration",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AddField(
            model_name="historicalcalibration",
            name="table_signals",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="Copy the highest and the lowest as printed. They show whether a coefficient is mistyped.",
                verbose_name="points from the certificate's table",
            ),
        ),
        migrations.AddField(
            model_name="historicalinstrument",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AddField(
            model_name="instrument",
            name="details",
            field=records.fields.DetailsField(blank=True, default=dict, verbose_name="details"),
        ),
        migrations.AlterField(
            model_name="historicalinstrument",
            name="kind",
            field=models.CharField(choices=instruments.kinds.names.kind_choices, max_length=20, verbose_name="kind"),
        ),
        migrations.AlterField(
            model_name="historicalroutine",
            name="unit",
            field=models.CharField(
                blank=True,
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
                max_length=10,
                verbose_name="quantity",
            ),
        ),
        migrations.AlterField(
            model_name="instrument",
            name="kind",
            field=models.CharField(choices=instruments.kinds.names.kind_choices, max_length=20, verbose_name="kind"),
        ),
        migrations.AlterField(
            model_name="routine",
            name="unit",
            field=models.CharField(
                blank=True,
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
                max_length=10,
                verbose_name="quantity",
            ),
        ),
        migrations.CreateModel(
            name="Channel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("position", models.PositiveSmallIntegerField(default=0, verbose_name="position")),
                ("name", models.CharField(max_length=30, verbose_name="channel")),
                ("serial_number", models.CharField(blank=True, max_length=100, verbose_name="probe's serial number")),
                (
                    "resolution",
                    records.fields.DecimalText(blank=True, max_length=41, verbose_name="resolution, if not the item's"),
                ),
                ("is_removed", models.BooleanField(default=False, verbose_name="removed")),
                (
                    "instrument",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="channels",
                        to="instruments.instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "channel",
                "verbose_name_plural": "channels",
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalChannel",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("position", models.PositiveSmallIntegerField(default=0, verbose_name="position")),
                ("name", models.CharField(max_length=30, verbose_name="channel")),
                ("serial_number", models.CharField(blank=True, max_length=100, verbose_name="probe's serial number")),
                (
                    "resolution",
                    records.fields.DecimalText(blank=True, max_length=41, verbose_name="resolution, if not the item's"),
                ),
                ("is_removed", models.BooleanField(default=False, verbose_name="removed")),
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
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical channel",
                "verbose_name_plural": "historical channels",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
