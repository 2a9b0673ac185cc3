import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
from records.first_tables import FirstTables


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("laboratory", "0001_initial"),
        ("records", "0001_initial"),
    ]

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="DataImport",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "contents",
                        models.CharField(
                            choices=[
                                ("customers", "Customers"),
                                ("instruments", "Equipment and customers' items"),
                                ("results", "Past calibration results"),
                            ],
                            max_length=20,
                            verbose_name="contents",
                        ),
                    ),
                    (
                        "dates",
                        models.CharField(
                            blank=True,
                            choices=[("dmy", "Day first (31/12)"), ("mdy", "Month first (12/31)")],
                            max_length=3,
                            verbose_name="dates",
                        ),
                    ),
                    ("language", models.CharField(editable=False, max_length=5)),
                    ("outcomes_data", models.JSONField(blank=True, default=list, editable=False)),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("preview", "Preview"), ("imported", "Imported")],
                            default="preview",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "source",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="records.attachment",
                            verbose_name="file",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "import",
                    "verbose_name_plural": "imports",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalDataImport",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "contents",
                        models.CharField(
                            choices=[
                                ("customers", "Customers"),
                                ("instruments", "Equipment and customers' items"),
                                ("results", "Past calibration results"),
                            ],
                            max_length=20,
                            verbose_name="contents",
                        ),
                    ),
                    (
                        "dates",
                        models.CharField(
                            blank=True,
                            choices=[("dmy", "Day first (31/12)"), ("mdy", "Month first (12/31)")],
                            max_length=3,
                            verbose_name="dates",
                        ),
                    ),
                    ("language", models.CharField(editable=False, max_length=5)),
                    ("outcomes_data", models.JSONField(blank=True, default=list, editable=False)),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("preview", "Preview"), ("imported", "Imported")],
                            default="preview",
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
                    (
                        "source",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="records.attachment",
                            verbose_name="file",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical import",
                    "verbose_name_plural": "historical imports",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalValidation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    ("language", models.CharField(editable=False, max_length=5)),
                    ("software", models.CharField(blank=True, max_length=500, verbose_name="software")),
                    ("checks_data", models.JSONField(default=list, editable=False)),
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
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                    (
                        "run_by",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="run by",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical validation",
                    "verbose_name_plural": "historical validations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Validation",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                    ("language", models.CharField(editable=False, max_length=5)),
                    ("software", models.CharField(blank=True, max_length=500, verbose_name="software")),
                    ("checks_data", models.JSONField(default=list, editable=False)),
                    (
                        "pdf",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="records.attachment",
                        ),
                    ),
                    (
                        "run_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="run by",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "validation",
                    "verbose_name_plural": "validations",
                    "ordering": ["-id"],
                },
            ),
        )
    ]
