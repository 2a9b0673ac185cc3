import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0007_labels"),
        ("complaints", "0004_labels"),
        ("laboratory", "0007_default_decision_rule"),
        ("proficiency", "0007_undertaking_against_collusion"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DeclinedSurvey",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "person",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "declined survey",
                "verbose_name_plural": "declined surveys",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Feedback",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                (
                    "is_from_portal",
                    models.BooleanField(default=True, editable=False, verbose_name="given in the portal"),
                ),
                ("given_on", models.DateField(db_index=True, editable=False, verbose_name="date")),
                (
                    "overall",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        verbose_name="overall satisfaction",
                    ),
                ),
                (
                    "timeliness",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        null=True,
                        verbose_name="timeliness",
                    ),
                ),
                (
                    "clarity",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        null=True,
                        verbose_name="clarity of the documents",
                    ),
                ),
                (
                    "communication",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        null=True,
                        verbose_name="communication",
                    ),
                ),
                ("comment", models.TextField(blank=True, max_length=3000, verbose_name="comment")),
                ("wants_reply", models.BooleanField(default=False, verbose_name="reply requested")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("noted", "Noted"),
                            ("waiting", "Awaiting follow-up"),
                            ("followed_up", "Followed up"),
                            ("complaint", "Became a complaint"),
                            ("void", "Entered by mistake"),
                        ],
                        db_index=True,
                        default="noted",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="follow up by")),
                ("follow_up", models.TextField(blank=True, verbose_name="follow-up")),
                ("followed_up_on", models.DateField(blank=True, null=True, verbose_name="followed up on")),
                (
                    "author",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="feedback",
                        to="calibration.certificate",
                        verbose_name="certificate",
                    ),
                ),
                (
                    "complaint",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="feedback",
                        to="complaints.complaint",
                        verbose_name="complaint",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="laboratory.organisation",
                        verbose_name="organisation",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="feedback",
                        to="proficiency.participant",
                        verbose_name="participant",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="feedback",
                        to="calibration.request",
                        verbose_name="request",
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="proficiency.round",
                        verbose_name="round",
                    ),
                ),
            ],
            options={
                "verbose_name": "feedback",
                "verbose_name_plural": "answers to the survey",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDeclinedSurvey",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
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
                    "person",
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
                "verbose_name": "historical declined survey",
                "verbose_name_plural": "historical declined surveys",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFeedback",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                (
                    "is_from_portal",
                    models.BooleanField(default=True, editable=False, verbose_name="given in the portal"),
                ),
                ("given_on", models.DateField(db_index=True, editable=False, verbose_name="date")),
                (
                    "overall",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        verbose_name="overall satisfaction",
                    ),
                ),
                (
                    "timeliness",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        null=True,
                        verbose_name="timeliness",
                    ),
                ),
                (
                    "clarity",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        null=True,
                        verbose_name="clarity of the documents",
                    ),
                ),
                (
                    "communication",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1 Very poor"), (2, "2 Poor"), (3, "3 Fair"), (4, "4 Good"), (5, "5 Very good")],
                        null=True,
                        verbose_name="communication",
                    ),
                ),
                ("comment", models.TextField(blank=True, max_length=3000, verbose_name="comment")),
                ("wants_reply", models.BooleanField(default=False, verbose_name="reply requested")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("noted", "Noted"),
                            ("waiting", "Awaiting follow-up"),
                            ("followed_up", "Followed up"),
                            ("complaint", "Became a complaint"),
                            ("void", "Entered by mistake"),
                        ],
                        db_index=True,
                        default="noted",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="follow up by")),
                ("follow_up", models.TextField(blank=True, verbose_name="follow-up")),
                ("followed_up_on", models.DateField(blank=True, null=True, verbose_name="followed up on")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.certificate",
                        verbose_name="certificate",
                    ),
                ),
                (
                    "complaint",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="complaints.complaint",
                        verbose_name="complaint",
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
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="laboratory.organisation",
                        verbose_name="organisation",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="proficiency.participant",
                        verbose_name="participant",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.request",
                        verbose_name="request",
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="proficiency.round",
                        verbose_name="round",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical feedback",
                "verbose_name_plural": "historical answers to the survey",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
