import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock


class Migration(migrations.Migration):
    dependencies = [
        ("audits", "0003_labels"),
        ("laboratory", "0007_default_decision_rule"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Backup",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="file")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="size")),
                ("sha256", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                ("is_encrypted", models.BooleanField(default=False, verbose_name="encrypted")),
                ("rows", models.PositiveBigIntegerField(default=0, verbose_name="rows")),
                ("files", models.PositiveIntegerField(default=0, verbose_name="files")),
                (
                    "result",
                    models.CharField(
                        choices=[
                            ("untried", "Awaiting its trial restore"),
                            ("good", "Restored and verified"),
                            ("warnings", "Restored, with integrity warnings"),
                            ("unusable", "Trial restore failed"),
                            ("not_made", "Not made"),
                            ("lost", "File missing or altered"),
                        ],
                        default="untried",
                        max_length=10,
                        verbose_name="result",
                    ),
                ),
                ("tried_at", models.DateTimeField(blank=True, null=True, verbose_name="trial restore")),
                (
                    "entries",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="trail entries verified"),
                ),
                ("failure", models.TextField(blank=True, verbose_name="cause")),
                ("removed_at", models.DateTimeField(blank=True, null=True, verbose_name="removed by rotation")),
            ],
            options={
                "verbose_name": "backup",
                "verbose_name_plural": "backups",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="BackupSchedule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("is_on", models.BooleanField(default=True, verbose_name="back up automatically")),
                (
                    "every_days",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="interval in days",
                    ),
                ),
                (
                    "hour",
                    models.PositiveSmallIntegerField(
                        default=2,
                        help_text="From 0 to 23. If the server is off then, the backup is made when it next starts.",
                        validators=[django.core.validators.MaxValueValidator(23)],
                        verbose_name="hour of the day",
                    ),
                ),
                (
                    "kept",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="latest backups kept",
                    ),
                ),
                (
                    "kept_months",
                    models.PositiveSmallIntegerField(
                        default=6,
                        help_text="The first good one of each month, besides the latest.",
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="monthly backups kept",
                    ),
                ),
                (
                    "is_encrypted",
                    models.BooleanField(
                        default=False,
                        help_text="With the server's passphrase. Keep a copy of it elsewhere: nothing opens without it.",
                        verbose_name="encrypted",
                    ),
                ),
            ],
            options={
                "verbose_name": "backup schedule",
                "verbose_name_plural": "backup schedules",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="RetentionPeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("certificates", "Certificates, with their jobs"),
                            ("test_reports", "Test reports"),
                            ("requests", "Requests and offers"),
                            ("equipment", "Equipment"),
                            ("authorisations", "Authorisations"),
                            ("procedures", "Procedures"),
                            ("documents", "Documents"),
                            ("complaints", "Complaints"),
                            ("nonconformities", "Nonconforming work"),
                            ("actions", "Actions"),
                            ("audits", "Audits"),
                            ("reviews", "Management reviews"),
                            ("rounds", "Intercomparison rounds"),
                            ("contacts", "Contacts' personal data"),
                        ],
                        max_length=30,
                        unique=True,
                        verbose_name="kind of record",
                    ),
                ),
                (
                    "years",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="years",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        help_text="The law, contract or accreditation rule that sets it.",
                        max_length=300,
                        verbose_name="basis",
                    ),
                ),
            ],
            options={
                "verbose_name": "retention period",
                "verbose_name_plural": "retention periods",
                "ordering": ["kind"],
            },
        ),
        migrations.CreateModel(
            name="Erasure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                (
                    "grounds",
                    models.CharField(
                        choices=[
                            ("request", "The person asked for it"),
                            ("period", "The retention period has passed"),
                            ("unneeded", "The data is no longer needed"),
                        ],
                        max_length=20,
                        verbose_name="grounds",
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="Of the request, in your own files. Name nobody.",
                        max_length=100,
                        verbose_name="reference",
                    ),
                ),
                ("records", models.PositiveIntegerField(default=0, verbose_name="records changed")),
                ("entries", models.PositiveIntegerField(default=0, verbose_name="trail entries rewritten")),
                ("remaining_data", models.JSONField(blank=True, editable=False, null=True)),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="portal account",
                    ),
                ),
                (
                    "erased_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="erased by",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="laboratory.organisation",
                        verbose_name="customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "erasure",
                "verbose_name_plural": "erasures",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBackup",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="file")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="size")),
                ("sha256", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                ("is_encrypted", models.BooleanField(default=False, verbose_name="encrypted")),
                ("rows", models.PositiveBigIntegerField(default=0, verbose_name="rows")),
                ("files", models.PositiveIntegerField(default=0, verbose_name="files")),
                (
                    "result",
                    models.CharField(
                        choices=[
                            ("untried", "Awaiting its trial restore"),
                            ("good", "Restored and verified"),
                            ("warnings", "Restored, with integrity warnings"),
                            ("unusable", "Trial restore failed"),
                            ("not_made", "Not made"),
                            ("lost", "File missing or altered"),
                        ],
                        default="untried",
                        max_length=10,
                        verbose_name="result",
                    ),
                ),
                ("tried_at", models.DateTimeField(blank=True, null=True, verbose_name="trial restore")),
                (
                    "entries",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="trail entries verified"),
                ),
                ("failure", models.TextField(blank=True, verbose_name="cause")),
                ("removed_at", models.DateTimeField(blank=True, null=True, verbose_name="removed by rotation")),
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
                "verbose_name": "historical backup",
                "verbose_name_plural": "historical backups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBackupSchedule",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("is_on", models.BooleanField(default=True, verbose_name="back up automatically")),
                (
                    "every_days",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="interval in days",
                    ),
                ),
                (
                    "hour",
                    models.PositiveSmallIntegerField(
                        default=2,
                        help_text="From 0 to 23. If the server is off then, the backup is made when it next starts.",
                        validators=[django.core.validators.MaxValueValidator(23)],
                        verbose_name="hour of the day",
                    ),
                ),
                (
                    "kept",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="latest backups kept",
                    ),
                ),
                (
                    "kept_months",
                    models.PositiveSmallIntegerField(
                        default=6,
                        help_text="The first good one of each month, besides the latest.",
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="monthly backups kept",
                    ),
                ),
                (
                    "is_encrypted",
                    models.BooleanField(
                        default=False,
                        help_text="With the server's passphrase. Keep a copy of it elsewhere: nothing opens without it.",
                        verbose_name="encrypted",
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
                "verbose_name": "historical backup schedule",
                "verbose_name_plural": "historical backup schedules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalErasure",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                (
                    "grounds",
                    models.CharField(
                        choices=[
                            ("request", "The person asked for it"),
                            ("period", "The retention period has passed"),
                            ("unneeded", "The data is no longer needed"),
                        ],
                        max_length=20,
                        verbose_name="grounds",
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="Of the request, in your own files. Name nobody.",
                        max_length=100,
                        verbose_name="reference",
                    ),
                ),
                ("records", models.PositiveIntegerField(default=0, verbose_name="records changed")),
                ("entries", models.PositiveIntegerField(default=0, verbose_name="trail entries rewritten")),
                ("remaining_data", models.JSONField(blank=True, editable=False, null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="portal account",
                    ),
                ),
                (
                    "erased_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="erased by",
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
                    "organisation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="laboratory.organisation",
                        verbose_name="customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical erasure",
                "verbose_name_plural": "historical erasures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRetentionPeriod",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("certificates", "Certificates, with their jobs"),
                            ("test_reports", "Test reports"),
                            ("requests", "Requests and offers"),
                            ("equipment", "Equipment"),
                            ("authorisations", "Authorisations"),
                            ("procedures", "Procedures"),
                            ("documents", "Documents"),
                            ("complaints", "Complaints"),
                            ("nonconformities", "Nonconforming work"),
                            ("actions", "Actions"),
                            ("audits", "Audits"),
                            ("reviews", "Management reviews"),
                            ("rounds", "Intercomparison rounds"),
                            ("contacts", "Contacts' personal data"),
                        ],
                        db_index=True,
                        max_length=30,
                        verbose_name="kind of record",
                    ),
                ),
                (
                    "years",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="years",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        help_text="The law, contract or accreditation rule that sets it.",
                        max_length=300,
                        verbose_name="basis",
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
                "verbose_name": "historical retention period",
                "verbose_name_plural": "historical retention periods",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
