import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0003_kinds_channels_and_runs"),
        ("instruments", "0004_kinds_channels_and_runs"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Trip",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("destination", models.CharField(max_length=300, verbose_name="destination")),
                ("left_on", models.DateField(verbose_name="signed out on")),
                ("equipment", records.fields.LinksField(default=list, verbose_name="equipment")),
                ("returned_on", models.DateField(blank=True, editable=False, null=True, verbose_name="back on")),
                (
                    "inspection",
                    models.TextField(
                        blank=True, editable=False, max_length=2000, verbose_name="how the rest was checked"
                    ),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[("away", "Signed out"), ("returned", "Back, to be checked"), ("closed", "Closed")],
                        default="away",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
            ],
            options={
                "verbose_name": "trip",
                "verbose_name_plural": "trips",
                "ordering": ["-left_on", "-id"],
            },
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="characteristics",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="At the lowest and the highest point at least. Leave it empty to take them from a study.",
                verbose_name="characteristics",
            ),
        ),
        migrations.AddField(
            model_name="historicaljob",
            name="study",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="instruments.study",
                verbose_name="study of the item",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="characteristics",
            field=records.fields.RowsField(
                blank=True,
                default=list,
                help_text="At the lowest and the highest point at least. Leave it empty to take them from a study.",
                verbose_name="characteristics",
            ),
        ),
        migrations.AddField(
            model_name="job",
            name="study",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="instruments.study",
                verbose_name="study of the item",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalJobPosition",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.PositiveSmallIntegerField(verbose_name="number")),
                ("name", models.CharField(max_length=20, verbose_name="position")),
                ("across", records.fields.DecimalText(max_length=41, verbose_name="from the left")),
                ("back", records.fields.DecimalText(max_length=41, verbose_name="from the front")),
                ("up", records.fields.DecimalText(max_length=41, verbose_name="from the bottom")),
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
                    "job",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.job",
                    ),
                ),
                (
                    "probe",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="probe",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical position",
                "verbose_name_plural": "historical positions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTrip",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("destination", models.CharField(max_length=300, verbose_name="destination")),
                ("left_on", models.DateField(verbose_name="signed out on")),
                ("equipment", records.fields.LinksField(default=list, verbose_name="equipment")),
                ("returned_on", models.DateField(blank=True, editable=False, null=True, verbose_name="back on")),
                (
                    "inspection",
                    models.TextField(
                        blank=True, editable=False, max_length=2000, verbose_name="how the rest was checked"
                    ),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[("away", "Signed out"), ("returned", "Back, to be checked"), ("closed", "Closed")],
                        default="away",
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
                "verbose_name": "historical trip",
                "verbose_name_plural": "historical trips",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="JobPosition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.PositiveSmallIntegerField(verbose_name="number")),
                ("name", models.CharField(max_length=20, verbose_name="position")),
                ("across", records.fields.DecimalText(max_length=41, verbose_name="from the left")),
                ("back", records.fields.DecimalText(max_length=41, verbose_name="from the front")),
                ("up", records.fields.DecimalText(max_length=41, verbose_name="from the bottom")),
                (
                    "job",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="positions",
                        to="calibration.job",
                    ),
                ),
                (
                    "probe",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="probe",
                    ),
                ),
            ],
            options={
                "verbose_name": "position",
                "verbose_name_plural": "positions",
                "ordering": ["number"],
            },
        ),
    ]
