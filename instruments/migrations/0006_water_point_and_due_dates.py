import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
import records.fields
from records.migrating import Relabelled


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0005_humidity"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalinstrument",
            name="due_set_after",
            field=models.DateField(
                blank=True, editable=False, null=True, verbose_name="last calibration when the date was set"
            ),
        ),
        migrations.AddField(
            model_name="historicalinstrument",
            name="has_reminders",
            field=models.BooleanField(default=True, verbose_name="send a reminder before it is due"),
        ),
        migrations.AddField(
            model_name="historicalinstrument",
            name="next_due",
            field=models.DateField(
                blank=True,
                help_text="If blank, it follows from the last calibration.",
                null=True,
                verbose_name="next due",
            ),
        ),
        migrations.AddField(
            model_name="historicalinstrument",
            name="planned_month",
            field=models.PositiveSmallIntegerField(
                blank=True,
                choices=[
                    (1, "January"),
                    (2, "February"),
                    (3, "March"),
                    (4, "April"),
                    (5, "May"),
                    (6, "June"),
                    (7, "July"),
                    (8, "August"),
                    (9, "September"),
                    (10, "October"),
                    (11, "November"),
                    (12, "December"),
                ],
                help_text="The plan brings its calibration forward to this month, and never puts it off.",
                null=True,
                verbose_name="month of calibration",
            ),
        ),
        migrations.AddField(
            model_name="historicalinstrument",
            name="reminded_for",
            field=models.DateField(blank=True, editable=False, null=True, verbose_name="due date of the last reminder"),
        ),
        migrations.AddField(
            model_name="historicalroutine",
            name="is_by_calendar",
            field=models.BooleanField(
                default=False,
                help_text="Such as every January. The dates count from the first, and not from the last time it was done.",
                verbose_name="keep to the calendar",
            ),
        ),
        migrations.AddField(
            model_name="instrument",
            name="due_set_after",
            field=models.DateField(
                blank=True, editable=False, null=True, verbose_name="last calibration when the date was set"
            ),
        ),
        migrations.AddField(
            model_name="instrument",
            name="has_reminders",
            field=models.BooleanField(default=True, verbose_name="send a reminder before it is due"),
        ),
        migrations.AddField(
            model_name="instrument",
            name="next_due",
            field=models.DateField(
                blank=True,
                help_text="If blank, it follows from the last calibration.",
                null=True,
                verbose_name="next due",
            ),
        ),
        migrations.AddField(
            model_name="instrument",
            name="planned_month",
            field=models.PositiveSmallIntegerField(
                blank=True,
                choices=[
                    (1, "January"),
                    (2, "February"),
                    (3, "March"),
                    (4, "April"),
                    (5, "May"),
                    (6, "June"),
                    (7, "July"),
                    (8, "August"),
                    (9, "September"),
                    (10, "October"),
                    (11, "November"),
                    (12, "December"),
                ],
                help_text="The plan brings its calibration forward to this month, and never puts it off.",
                null=True,
                verbose_name="month of calibration",
            ),
        ),
        migrations.AddField(
            model_name="instrument",
            name="reminded_for",
            field=models.DateField(blank=True, editable=False, null=True, verbose_name="due date of the last reminder"),
        ),
        migrations.AddField(
            model_name="routine",
            name="is_by_calendar",
            field=models.BooleanField(
                default=False,
                help_text="Such as every January. The dates count from the first, and not from the last time it was done.",
                verbose_name="keep to the calendar",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalWaterPointUpdate",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "uncertainty_celsius",
                    records.fields.DecimalText(
                        help_text="With the cell, the bridge and the resistor. 1 mK is 0.001 °C.",
                        max_length=41,
                        verbose_name="uncertainty U of the check (k = 2)",
                    ),
                ),
                ("measured_on", models.DateField(editable=False, verbose_name="measured on")),
                (
                    "celsius",
                    records.fields.DecimalText(editable=False, max_length=41, verbose_name="temperature realised"),
                ),
                (
                    "measured_ohms",
                    records.fields.DecimalText(editable=False, max_length=41, verbose_name="measured resistance"),
                ),
                ("valid_from", models.DateField(blank=True, editable=False, null=True, verbose_name="in force from")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("entered", "Awaiting confirmation"),
                            ("confirmed", "Confirmed"),
                            ("withdrawn", "Void"),
                        ],
                        default="entered",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "calibration",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.calibration",
                        verbose_name="calibration",
                    ),
                ),
                (
                    "cell",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="triple-point cell or ice point",
                    ),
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
                        verbose_name="instrument",
                    ),
                ),
                (
                    "resistor",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="standard resistor",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.check",
                        verbose_name="check",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical water-point update",
                "verbose_name_plural": "historical water-point updates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="WaterPointUpdate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "uncertainty_celsius",
                    records.fields.DecimalText(
                        help_text="With the cell, the bridge and the resistor. 1 mK is 0.001 °C.",
                        max_length=41,
                        verbose_name="uncertainty U of the check (k = 2)",
                    ),
                ),
                ("measured_on", models.DateField(editable=False, verbose_name="measured on")),
                (
                    "celsius",
                    records.fields.DecimalText(editable=False, max_length=41, verbose_name="temperature realised"),
                ),
                (
                    "measured_ohms",
                    records.fields.DecimalText(editable=False, max_length=41, verbose_name="measured resistance"),
                ),
                ("valid_from", models.DateField(blank=True, editable=False, null=True, verbose_name="in force from")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("entered", "Awaiting confirmation"),
                            ("confirmed", "Confirmed"),
                            ("withdrawn", "Void"),
                        ],
                        default="entered",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                (
                    "calibration",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="updates",
                        to="instruments.calibration",
                        verbose_name="calibration",
                    ),
                ),
                (
                    "cell",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="triple-point cell or ice point",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="water_point_updates",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "resistor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="standard resistor",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="updates",
                        to="instruments.check",
                        verbose_name="check",
                    ),
                ),
            ],
            options={
                "verbose_name": "water-point update",
                "verbose_name_plural": "water-point updates",
                "ordering": ["measured_on", "id"],
            },
        ),
        Relabelled(
            migrations.AlterField(
                model_name="calibration",
                name="drift_per_year",
                field=records.fields.DecimalText(
                    blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="annual drift, with its sign"
                ),
            ),
            migrations.AlterField(
                model_name="calibration",
                name="k",
                field=records.fields.DecimalText(
                    blank=True, default="2", max_length=41, verbose_name="coverage factor"
                ),
            ),
            migrations.AlterField(
                model_name="calibration",
                name="self_heating_celsius",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="self-heating limit"),
            ),
            migrations.AlterField(
                model_name="historicalcalibration",
                name="drift_per_year",
                field=records.fields.DecimalText(
                    blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="annual drift, with its sign"
                ),
            ),
            migrations.AlterField(
                model_name="historicalcalibration",
                name="k",
                field=records.fields.DecimalText(
                    blank=True, default="2", max_length=41, verbose_name="coverage factor"
                ),
            ),
            migrations.AlterField(
                model_name="historicalcalibration",
                name="self_heating_celsius",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="self-heating limit"),
            ),
            migrations.AlterField(
                model_name="historicalinstrument",
                name="largest_relative_U",
                field=records.fields.DecimalText(
                    blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="maximum permissible relative U"
                ),
            ),
            migrations.AlterField(
                model_name="historicalinstrument",
                name="largest_relative_change",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="1 ppm is 1e-6.",
                    max_length=41,
                    verbose_name="maximum permissible relative drift, ±",
                ),
            ),
            migrations.AlterField(
                model_name="historicalinstrument",
                name="largest_stability",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="stability limit, ±"),
            ),
            migrations.AlterField(
                model_name="historicalinstrument",
                name="largest_uniformity",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="uniformity limit, ±"),
            ),
            migrations.AlterField(
                model_name="historicalstudy",
                name="departures",
                field=models.TextField(blank=True, max_length=3000, verbose_name="deviations from the method"),
            ),
            migrations.AlterField(
                model_name="instrument",
                name="largest_relative_U",
                field=records.fields.DecimalText(
                    blank=True, help_text="1 ppm is 1e-6.", max_length=41, verbose_name="maximum permissible relative U"
                ),
            ),
            migrations.AlterField(
                model_name="instrument",
                name="largest_relative_change",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="1 ppm is 1e-6.",
                    max_length=41,
                    verbose_name="maximum permissible relative drift, ±",
                ),
            ),
            migrations.AlterField(
                model_name="instrument",
                name="largest_stability",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="stability limit, ±"),
            ),
            migrations.AlterField(
                model_name="instrument",
                name="largest_uniformity",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="uniformity limit, ±"),
            ),
            migrations.AlterField(
                model_name="study",
                name="departures",
                field=models.TextField(blank=True, max_length=3000, verbose_name="deviations from the method"),
            ),
        ),
    ]
