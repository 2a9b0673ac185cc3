import datetime

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0009_suppliers"),
        ("instruments", "0006_water_point_and_due_dates"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalRoom",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "lowest_celsius",
                    records.fields.DecimalText(default="18", max_length=41, verbose_name="lowest ambient temperature"),
                ),
                (
                    "highest_celsius",
                    records.fields.DecimalText(default="28", max_length=41, verbose_name="highest ambient temperature"),
                ),
                (
                    "lowest_percent",
                    records.fields.DecimalText(blank=True, max_length=41, verbose_name="lowest relative humidity"),
                ),
                (
                    "highest_percent",
                    records.fields.DecimalText(default="80", max_length=41, verbose_name="highest relative humidity"),
                ),
                (
                    "longest_gap_minutes",
                    models.PositiveSmallIntegerField(
                        default=30,
                        help_text="A longer time without a reading is a gap.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(240),
                        ],
                        verbose_name="maximum minutes between readings",
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("work_starts", models.TimeField(default=datetime.time(8, 0), verbose_name="working hours, from")),
                ("work_ends", models.TimeField(default=datetime.time(18, 0), verbose_name="working hours, to")),
                (
                    "is_default",
                    models.BooleanField(
                        default=False, verbose_name="default room, for jobs that name no room or place"
                    ),
                ),
                ("is_retired", models.BooleanField(default=False, verbose_name="no longer in use")),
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
                    "hygrometer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="A logger with both sensors is two instruments, each with its corrections.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging hygrometer",
                    ),
                ),
                (
                    "thermometer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Its calibration corrects the log. If blank, the room has no log.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging thermometer",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical room",
                "verbose_name_plural": "historical rooms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Room",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "lowest_celsius",
                    records.fields.DecimalText(default="18", max_length=41, verbose_name="lowest ambient temperature"),
                ),
                (
                    "highest_celsius",
                    records.fields.DecimalText(default="28", max_length=41, verbose_name="highest ambient temperature"),
                ),
                (
                    "lowest_percent",
                    records.fields.DecimalText(blank=True, max_length=41, verbose_name="lowest relative humidity"),
                ),
                (
                    "highest_percent",
                    records.fields.DecimalText(default="80", max_length=41, verbose_name="highest relative humidity"),
                ),
                (
                    "longest_gap_minutes",
                    models.PositiveSmallIntegerField(
                        default=30,
                        help_text="A longer time without a reading is a gap.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(240),
                        ],
                        verbose_name="maximum minutes between readings",
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("work_starts", models.TimeField(default=datetime.time(8, 0), verbose_name="working hours, from")),
                ("work_ends", models.TimeField(default=datetime.time(18, 0), verbose_name="working hours, to")),
                (
                    "is_default",
                    models.BooleanField(
                        default=False, verbose_name="default room, for jobs that name no room or place"
                    ),
                ),
                ("is_retired", models.BooleanField(default=False, verbose_name="no longer in use")),
                (
                    "hygrometer",
                    models.ForeignKey(
                        blank=True,
                        help_text="A logger with both sensors is two instruments, each with its corrections.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging hygrometer",
                    ),
                ),
                (
                    "thermometer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Its calibration corrects the log. If blank, the room has no log.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging thermometer",
                    ),
                ),
            ],
            options={
                "verbose_name": "room",
                "verbose_name_plural": "rooms",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRoomDay",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "lowest_celsius",
                    records.fields.DecimalText(default="18", max_length=41, verbose_name="lowest ambient temperature"),
                ),
                (
                    "highest_celsius",
                    records.fields.DecimalText(default="28", max_length=41, verbose_name="highest ambient temperature"),
                ),
                (
                    "lowest_percent",
                    records.fields.DecimalText(blank=True, max_length=41, verbose_name="lowest relative humidity"),
                ),
                (
                    "highest_percent",
                    records.fields.DecimalText(default="80", max_length=41, verbose_name="highest relative humidity"),
                ),
                (
                    "longest_gap_minutes",
                    models.PositiveSmallIntegerField(
                        default=30,
                        help_text="A longer time without a reading is a gap.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(240),
                        ],
                        verbose_name="maximum minutes between readings",
                    ),
                ),
                ("day", models.DateField(editable=False, verbose_name="date")),
                ("count", models.PositiveIntegerField(default=0, verbose_name="readings")),
                ("packed", models.TextField(blank=True, editable=False)),
                ("summary_data", models.JSONField(default=dict, editable=False)),
                ("has_excursion", models.BooleanField(default=False, editable=False)),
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
                    "hygrometer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="A logger with both sensors is two instruments, each with its corrections.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging hygrometer",
                    ),
                ),
                (
                    "thermometer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Its calibration corrects the log. If blank, the room has no log.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging thermometer",
                    ),
                ),
                (
                    "room",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.room",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical day of a room's log",
                "verbose_name_plural": "historical days of a room's log",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalExcursionEvaluation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                ("description", models.TextField(max_length=3000, verbose_name="cause, and grounds for the decision")),
                (
                    "effect",
                    models.CharField(
                        choices=[("none", "No result is affected"), ("possible", "Results may be affected")],
                        max_length=10,
                        verbose_name="effect on results",
                    ),
                ),
                ("excursions_data", models.JSONField(default=list, editable=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "evaluated_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="evaluated by",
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
                    "room",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.room",
                        verbose_name="room",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical evaluation of excursions",
                "verbose_name_plural": "historical evaluations of excursions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ExcursionEvaluation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                ("description", models.TextField(max_length=3000, verbose_name="cause, and grounds for the decision")),
                (
                    "effect",
                    models.CharField(
                        choices=[("none", "No result is affected"), ("possible", "Results may be affected")],
                        max_length=10,
                        verbose_name="effect on results",
                    ),
                ),
                ("excursions_data", models.JSONField(default=list, editable=False)),
                (
                    "evaluated_by",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="evaluated by",
                    ),
                ),
                (
                    "room",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="evaluations",
                        to="calibration.room",
                        verbose_name="room",
                    ),
                ),
            ],
            options={
                "verbose_name": "evaluation of excursions",
                "verbose_name_plural": "evaluations of excursions",
                "ordering": ["-first_day", "-id"],
            },
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="room",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="calibration.room",
                verbose_name="room",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="room",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="jobs",
                to="calibration.room",
                verbose_name="room",
            ),
        ),
        migrations.CreateModel(
            name="FedReading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("at", models.BigIntegerField()),
                ("celsius", models.CharField(blank=True, max_length=50)),
                ("percent", models.CharField(blank=True, max_length=50)),
                (
                    "sent_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "room",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="calibration.room"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("room", "at"), name="one_reading_at_a_time")],
            },
        ),
        migrations.CreateModel(
            name="RoomDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "lowest_celsius",
                    records.fields.DecimalText(default="18", max_length=41, verbose_name="lowest ambient temperature"),
                ),
                (
                    "highest_celsius",
                    records.fields.DecimalText(default="28", max_length=41, verbose_name="highest ambient temperature"),
                ),
                (
                    "lowest_percent",
                    records.fields.DecimalText(blank=True, max_length=41, verbose_name="lowest relative humidity"),
                ),
                (
                    "highest_percent",
                    records.fields.DecimalText(default="80", max_length=41, verbose_name="highest relative humidity"),
                ),
                (
                    "longest_gap_minutes",
                    models.PositiveSmallIntegerField(
                        default=30,
                        help_text="A longer time without a reading is a gap.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(240),
                        ],
                        verbose_name="maximum minutes between readings",
                    ),
                ),
                ("day", models.DateField(editable=False, verbose_name="date")),
                ("count", models.PositiveIntegerField(default=0, verbose_name="readings")),
                ("packed", models.TextField(blank=True, editable=False)),
                ("summary_data", models.JSONField(default=dict, editable=False)),
                ("has_excursion", models.BooleanField(default=False, editable=False)),
                (
                    "hygrometer",
                    models.ForeignKey(
                        blank=True,
                        help_text="A logger with both sensors is two instruments, each with its corrections.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging hygrometer",
                    ),
                ),
                (
                    "room",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="days",
                        to="calibration.room",
                    ),
                ),
                (
                    "thermometer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Its calibration corrects the log. If blank, the room has no log.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="logging thermometer",
                    ),
                ),
            ],
            options={
                "verbose_name": "day of a room's log",
                "verbose_name_plural": "days of a room's log",
                "ordering": ["day"],
                "constraints": [models.UniqueConstraint(fields=("room", "day"), name="one_log_a_day")],
            },
        ),
    ]
