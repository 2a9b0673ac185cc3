import uuid

import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
from records.first_tables import FirstTables


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="Sending",
                fields=[
                    ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                    ("at", models.DateTimeField(default=django.utils.timezone.now)),
                    ("led_to", models.TextField(blank=True)),
                ],
            ),
            migrations.CreateModel(
                name="Verification",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("at", models.DateTimeField(default=records.clock.now)),
                    ("entries", models.PositiveBigIntegerField()),
                    ("findings", models.PositiveIntegerField(default=0)),
                    ("first_findings", models.TextField(blank=True)),
                ],
                options={
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="Counter",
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
                    ("series", models.CharField(max_length=50)),
                    ("year", models.PositiveSmallIntegerField()),
                    ("last", models.PositiveIntegerField(default=0)),
                ],
                options={
                    "constraints": [
                        models.UniqueConstraint(fields=("series", "year"), name="one_counter_per_series_and_year")
                    ],
                },
            ),
            migrations.CreateModel(
                name="HistoricalAttachment",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("subject_type", models.CharField(editable=False, max_length=100)),
                    ("subject_id", models.BigIntegerField(editable=False)),
                    ("name", models.CharField(max_length=255, verbose_name="name")),
                    ("purpose", models.CharField(blank=True, editable=False, max_length=30)),
                    ("description", models.CharField(blank=True, max_length=255, verbose_name="description")),
                    ("size", models.PositiveBigIntegerField(editable=False, verbose_name="size")),
                    ("sha256", models.CharField(editable=False, max_length=64, verbose_name="SHA-256")),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "added_by",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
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
                ],
                options={
                    "verbose_name": "historical attachment",
                    "verbose_name_plural": "historical attachments",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalCounter",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("series", models.CharField(max_length=50)),
                    ("year", models.PositiveSmallIntegerField()),
                    ("last", models.PositiveIntegerField(default=0)),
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
                    "verbose_name": "historical counter",
                    "verbose_name_plural": "historical counters",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalNotice",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("subject", models.CharField(max_length=300, verbose_name="subject")),
                    ("text", models.TextField(blank=True, verbose_name="text")),
                    ("path", models.CharField(editable=False, max_length=300)),
                    ("topic", models.CharField(blank=True, editable=False, max_length=50)),
                    ("is_read", models.BooleanField(default=False, verbose_name="read")),
                    ("emailed_at", models.DateTimeField(blank=True, editable=False, null=True)),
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
                        "recipient",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical notice",
                    "verbose_name_plural": "historical notices",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalSignature",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("subject_type", models.CharField(editable=False, max_length=100)),
                    ("subject_id", models.BigIntegerField(editable=False)),
                    ("signer_name", models.CharField(max_length=200, verbose_name="signed by")),
                    (
                        "meaning",
                        models.CharField(
                            choices=[
                                ("submitted", "Submitted"),
                                ("returned", "Returned"),
                                ("approved", "Approved"),
                                ("reviewed", "Reviewed"),
                                ("confirmed", "Confirmed"),
                                ("rejected", "Rejected"),
                            ],
                            max_length=20,
                            verbose_name="meaning",
                        ),
                    ),
                    ("comment", models.TextField(blank=True, verbose_name="comment")),
                    ("subject_version", models.PositiveIntegerField(editable=False)),
                    ("content_checksum", models.CharField(blank=True, editable=False, max_length=64)),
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
                        "signer",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical signature",
                    "verbose_name_plural": "historical signatures",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Notice",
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
                    ("subject", models.CharField(max_length=300, verbose_name="subject")),
                    ("text", models.TextField(blank=True, verbose_name="text")),
                    ("path", models.CharField(editable=False, max_length=300)),
                    ("topic", models.CharField(blank=True, editable=False, max_length=50)),
                    ("is_read", models.BooleanField(default=False, verbose_name="read")),
                    ("emailed_at", models.DateTimeField(blank=True, editable=False, null=True)),
                    (
                        "recipient",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="notices",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "notice",
                    "verbose_name_plural": "notices",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="TrailEntry",
                fields=[
                    ("sequence", models.BigIntegerField(primary_key=True, serialize=False)),
                    ("record_type", models.CharField(max_length=100)),
                    ("record_id", models.BigIntegerField()),
                    ("history_id", models.BigIntegerField()),
                    ("whole_type", models.CharField(max_length=100)),
                    ("whole_id", models.BigIntegerField()),
                    ("payload", models.TextField()),
                    ("previous_seal", models.CharField(max_length=64)),
                    ("seal", models.CharField(max_length=64)),
                ],
                options={
                    "indexes": [
                        models.Index(
                            fields=["record_type", "record_id", "sequence"], name="records_tra_record__7729e5_idx"
                        ),
                        models.Index(
                            fields=["whole_type", "whole_id", "sequence"], name="records_tra_whole_t_543e9e_idx"
                        ),
                    ],
                },
            ),
            migrations.CreateModel(
                name="Attachment",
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
                    ("subject_type", models.CharField(editable=False, max_length=100)),
                    ("subject_id", models.BigIntegerField(editable=False)),
                    ("name", models.CharField(max_length=255, verbose_name="name")),
                    ("purpose", models.CharField(blank=True, editable=False, max_length=30)),
                    ("description", models.CharField(blank=True, max_length=255, verbose_name="description")),
                    ("size", models.PositiveBigIntegerField(editable=False, verbose_name="size")),
                    ("sha256", models.CharField(editable=False, max_length=64, verbose_name="SHA-256")),
                    (
                        "added_by",
                        models.ForeignKey(
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "attachment",
                    "verbose_name_plural": "attachments",
                    "ordering": ["id"],
                    "abstract": False,
                    "indexes": [
                        models.Index(fields=["subject_type", "subject_id"], name="records_att_subject_9b0113_idx")
                    ],
                },
            ),
            migrations.CreateModel(
                name="Signature",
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
                    ("subject_type", models.CharField(editable=False, max_length=100)),
                    ("subject_id", models.BigIntegerField(editable=False)),
                    ("signer_name", models.CharField(max_length=200, verbose_name="signed by")),
                    (
                        "meaning",
                        models.CharField(
                            choices=[
                                ("submitted", "Submitted"),
                                ("returned", "Returned"),
                                ("approved", "Approved"),
                                ("reviewed", "Reviewed"),
                                ("confirmed", "Confirmed"),
                                ("rejected", "Rejected"),
                            ],
                            max_length=20,
                            verbose_name="meaning",
                        ),
                    ),
                    ("comment", models.TextField(blank=True, verbose_name="comment")),
                    ("subject_version", models.PositiveIntegerField(editable=False)),
                    ("content_checksum", models.CharField(blank=True, editable=False, max_length=64)),
                    (
                        "signer",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "signature",
                    "verbose_name_plural": "signatures",
                    "ordering": ["id"],
                    "abstract": False,
                    "indexes": [
                        models.Index(fields=["subject_type", "subject_id"], name="records_sig_subject_5fa854_idx")
                    ],
                },
            ),
            migrations.CreateModel(
                name="Work",
                fields=[
                    ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                    ("kind", models.CharField(max_length=100)),
                    ("subject_type", models.CharField(max_length=100)),
                    ("subject_id", models.BigIntegerField()),
                    (
                        "status",
                        models.CharField(
                            choices=[
                                ("queued", "Waiting"),
                                ("running", "Running"),
                                ("done", "Done"),
                                ("failed", "Failed"),
                            ],
                            db_index=True,
                            default="queued",
                            max_length=10,
                        ),
                    ),
                    ("progress", models.PositiveSmallIntegerField(default=0, help_text="per cent")),
                    ("attempts", models.PositiveSmallIntegerField(default=0)),
                    ("failure", models.TextField(blank=True)),
                    ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                    ("touched_at", models.DateTimeField(default=django.utils.timezone.now)),
                    (
                        "requested_by",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "ordering": ["created_at"],
                    "indexes": [
                        models.Index(fields=["subject_type", "subject_id"], name="records_wor_subject_8f685d_idx")
                    ],
                },
            ),
        )
    ]
