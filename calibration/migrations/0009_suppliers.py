import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import records.clock
import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0008_supervision_and_monitoring"),
        ("instruments", "0007_suppliers"),
        ("records", "0004_notice_translations"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalSubcontract",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "offered_U",
                    records.fields.DecimalText(
                        help_text="The subcontractor's U. The requested item can give another for a point.",
                        max_length=41,
                        verbose_name="offered uncertainty",
                    ),
                ),
                (
                    "grounds",
                    models.CharField(blank=True, max_length=300, verbose_name="grounds, for the laboratory only"),
                ),
                ("issuer", models.CharField(blank=True, editable=False, max_length=200, verbose_name="calibrated by")),
                (
                    "certificate_number",
                    models.CharField(blank=True, editable=False, max_length=100, verbose_name="certificate number"),
                ),
                (
                    "calibrated_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="calibrated on"),
                ),
                ("unfound", models.JSONField(blank=True, default=list, editable=False)),
                (
                    "accreditation",
                    models.CharField(blank=True, editable=False, max_length=200, verbose_name="accreditation"),
                ),
                ("released_on", models.DateField(blank=True, editable=False, null=True, verbose_name="released on")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("planned", "To be sent"),
                            ("sent", "With the subcontractor"),
                            ("returned", "Certificate to review"),
                            ("released", "Certificate released"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="planned",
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
                    "consent_offer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.offer",
                        verbose_name="consent given with offer",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="records.attachment",
                        verbose_name="file",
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
                    "order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.supplierorder",
                    ),
                ),
                (
                    "request_item",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calibration.requestitem",
                        verbose_name="requested item",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="instruments.supplier",
                        verbose_name="subcontractor",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical subcontracted item",
                "verbose_name_plural": "historical subcontracted items",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Subcontract",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created")),
                (
                    "offered_U",
                    records.fields.DecimalText(
                        help_text="The subcontractor's U. The requested item can give another for a point.",
                        max_length=41,
                        verbose_name="offered uncertainty",
                    ),
                ),
                (
                    "grounds",
                    models.CharField(blank=True, max_length=300, verbose_name="grounds, for the laboratory only"),
                ),
                ("issuer", models.CharField(blank=True, editable=False, max_length=200, verbose_name="calibrated by")),
                (
                    "certificate_number",
                    models.CharField(blank=True, editable=False, max_length=100, verbose_name="certificate number"),
                ),
                (
                    "calibrated_on",
                    models.DateField(blank=True, editable=False, null=True, verbose_name="calibrated on"),
                ),
                ("unfound", models.JSONField(blank=True, default=list, editable=False)),
                (
                    "accreditation",
                    models.CharField(blank=True, editable=False, max_length=200, verbose_name="accreditation"),
                ),
                ("released_on", models.DateField(blank=True, editable=False, null=True, verbose_name="released on")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("planned", "To be sent"),
                            ("sent", "With the subcontractor"),
                            ("returned", "Certificate to review"),
                            ("released", "Certificate released"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="planned",
                        max_length=50,
                        verbose_name="state",
                    ),
                ),
                (
                    "consent_offer",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.offer",
                        verbose_name="consent given with offer",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.attachment",
                        verbose_name="file",
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.supplierorder",
                    ),
                ),
                (
                    "request_item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="subcontracts",
                        to="calibration.requestitem",
                        verbose_name="requested item",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="subcontracts",
                        to="instruments.supplier",
                        verbose_name="subcontractor",
                    ),
                ),
            ],
            options={
                "verbose_name": "subcontracted item",
                "verbose_name_plural": "subcontracted items",
                "ordering": ["-id"],
            },
        ),
    ]
