import django.core.validators
import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import calibration.models.contributions
import calibration.models.terms
import records.clock
import records.fields
from records.first_tables import FirstTables


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("instruments", "0001_initial"),
        ("laboratory", "0001_initial"),
        ("records", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="ImportLayout",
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
                    ("columns_checksum", models.CharField(max_length=64, unique=True)),
                    ("columns", models.JSONField()),
                    ("dates", models.CharField(blank=True, max_length=3)),
                ],
                options={
                    "abstract": False,
                },
            ),
            migrations.CreateModel(
                name="Certificate",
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
                    ("number", models.CharField(max_length=60, unique=True, verbose_name="number")),
                    ("issued_on", models.DateField(db_index=True, verbose_name="issued on")),
                    ("item_code", models.CharField(max_length=50, verbose_name="item")),
                    ("item_serial_number", models.CharField(blank=True, max_length=100, verbose_name="serial number")),
                    ("content_data", models.JSONField(editable=False)),
                    ("token", models.CharField(editable=False, max_length=32, unique=True)),
                    ("ended_on", models.DateField(blank=True, null=True, verbose_name="no longer valid since")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("valid", "Valid"), ("replaced", "Replaced"), ("withdrawn", "Withdrawn")],
                            db_index=True,
                            default="valid",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "customer",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="certificates",
                            to="laboratory.organisation",
                            verbose_name="customer",
                        ),
                    ),
                    (
                        "dcc",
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
                        "item",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="certificates",
                            to="instruments.instrument",
                            verbose_name="item",
                        ),
                    ),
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
                        "replaced_by",
                        models.OneToOneField(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="replaced",
                            to="calibration.certificate",
                            verbose_name="replaced by",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "certificate",
                    "verbose_name_plural": "certificates",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalImportLayout",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("columns_checksum", models.CharField(db_index=True, max_length=64)),
                    ("columns", models.JSONField()),
                    ("dates", models.CharField(blank=True, max_length=3)),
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
                    "verbose_name": "historical import layout",
                    "verbose_name_plural": "historical import layouts",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalItemTestReport",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    (
                        "edition",
                        models.CharField(
                            choices=[
                                ("2022", "IEC 60751:2022"),
                                ("2008", "IEC 60751:2008"),
                                ("1995", "IEC 751:1983 + A1:1986 + A2:1995"),
                                ("1983", "IEC 751:1983 + A1:1986 (IPTS-68)"),
                            ],
                            default="2022",
                            max_length=10,
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "tolerance_class",
                        models.CharField(
                            help_text="Such as A, W 0.3 or 1/3 B.", max_length=12, verbose_name="declared class"
                        ),
                    ),
                    ("tested_on", models.DateField(verbose_name="date of the last test")),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español")],
                            help_text="If blank, the customer's.",
                            max_length=5,
                            verbose_name="language",
                        ),
                    ),
                    ("equipment", models.TextField(max_length=2000, verbose_name="equipment used")),
                    ("conditions", models.CharField(blank=True, max_length=300, verbose_name="ambient conditions")),
                    ("remarks", models.TextField(blank=True, max_length=3000, verbose_name="remarks")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("open", "At the bench"), ("issued", "Issued"), ("cancelled", "Cancelled")],
                            default="open",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    ("content_data", models.JSONField(blank=True, editable=False, null=True)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "customer",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="customer",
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
                        "item",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="item",
                        ),
                    ),
                    (
                        "operator",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="operator",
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
                ],
                options={
                    "verbose_name": "historical test report",
                    "verbose_name_plural": "historical test reports",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalRecomputation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("software_version", models.CharField(max_length=50, verbose_name="software version")),
                    ("figures", models.PositiveIntegerField(verbose_name="figures compared")),
                    ("differences_data", models.JSONField(default=list, editable=False)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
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
                        "run_by",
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
                    "verbose_name": "historical recomputation",
                    "verbose_name_plural": "historical recomputations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalRequest",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    (
                        "customer_reference",
                        models.CharField(blank=True, max_length=100, verbose_name="customer's reference"),
                    ),
                    ("requested_on", models.DateField(db_index=True, editable=False, verbose_name="requested on")),
                    ("wanted_by", models.DateField(blank=True, null=True, verbose_name="wanted by")),
                    ("notes", models.TextField(blank=True, max_length=3000, verbose_name="handling and other needs")),
                    (
                        "origin",
                        models.CharField(
                            choices=[
                                ("staff", "Entered by the laboratory"),
                                ("customer", "Sent by the customer"),
                                ("walk_in", "Walk-in"),
                            ],
                            editable=False,
                            max_length=10,
                            verbose_name="origin",
                        ),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("in_review", "In review"),
                                ("offered", "Offered"),
                                ("accepted", "Accepted"),
                                ("in_progress", "At the laboratory"),
                                ("dispatched", "Dispatched"),
                                ("cancelled", "Cancelled"),
                            ],
                            db_index=True,
                            default="in_review",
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
                        "customer",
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
                    "verbose_name": "historical request",
                    "verbose_name_plural": "historical requests",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalStandardUsed",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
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
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.calibration",
                            verbose_name="calibration",
                        ),
                    ),
                    (
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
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
                        "source",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical standard used",
                    "verbose_name_plural": "historical standards used",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalWithdrawal",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, max_length=50, verbose_name="number")),
                    ("content_data", models.JSONField(editable=False)),
                    ("history_id", models.AutoField(primary_key=True, serialize=False)),
                    ("history_date", models.DateTimeField(db_index=True)),
                    ("history_change_reason", models.TextField(null=True)),
                    (
                        "history_type",
                        models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                    ),
                    (
                        "certificate",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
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
                ],
                options={
                    "verbose_name": "historical notice of withdrawal",
                    "verbose_name_plural": "historical notices of withdrawal",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="ItemTestReport",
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
                    (
                        "edition",
                        models.CharField(
                            choices=[
                                ("2022", "IEC 60751:2022"),
                                ("2008", "IEC 60751:2008"),
                                ("1995", "IEC 751:1983 + A1:1986 + A2:1995"),
                                ("1983", "IEC 751:1983 + A1:1986 (IPTS-68)"),
                            ],
                            default="2022",
                            max_length=10,
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "tolerance_class",
                        models.CharField(
                            help_text="Such as A, W 0.3 or 1/3 B.", max_length=12, verbose_name="declared class"
                        ),
                    ),
                    ("tested_on", models.DateField(verbose_name="date of the last test")),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español")],
                            help_text="If blank, the customer's.",
                            max_length=5,
                            verbose_name="language",
                        ),
                    ),
                    ("equipment", models.TextField(max_length=2000, verbose_name="equipment used")),
                    ("conditions", models.CharField(blank=True, max_length=300, verbose_name="ambient conditions")),
                    ("remarks", models.TextField(blank=True, max_length=3000, verbose_name="remarks")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("open", "At the bench"), ("issued", "Issued"), ("cancelled", "Cancelled")],
                            default="open",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    ("content_data", models.JSONField(blank=True, editable=False, null=True)),
                    (
                        "customer",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="customer",
                        ),
                    ),
                    (
                        "item",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="test_reports",
                            to="instruments.instrument",
                            verbose_name="item",
                        ),
                    ),
                    (
                        "operator",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="operator",
                        ),
                    ),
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
                ],
                options={
                    "verbose_name": "test report",
                    "verbose_name_plural": "test reports",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="ItemTest",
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
                        "test",
                        models.CharField(
                            choices=[
                                ("acceptance", "Tolerance acceptance"),
                                ("tolerances", "Tolerance over the range"),
                                ("insulation", "Insulation at ambient temperature"),
                                ("hot_insulation", "Insulation at the highest temperature"),
                                ("sheath", "Sheath integrity"),
                                ("dimensions", "Dimensions"),
                                ("resistor_stability", "Stability of the resistor at the upper limit"),
                                ("stability", "Stability at the upper limit"),
                                ("limiting_temperatures", "Limiting temperatures"),
                                ("self_heating", "Self-heating"),
                                ("response", "Thermal response time"),
                                ("thermoelectric", "Thermoelectric effect"),
                                ("cycling", "Temperature cycling"),
                                ("hysteresis", "Hysteresis"),
                                ("immersion", "Minimum immersion depth"),
                                ("capacitance", "Capacitance"),
                                ("inductance", "Inductance"),
                                ("dielectric", "Dielectric strength"),
                                ("vibration", "Vibration"),
                                ("drop", "Drop"),
                                ("cold_seal", "Cold seal"),
                                ("pressure", "Pressure"),
                            ],
                            max_length=30,
                            verbose_name="test",
                        ),
                    ),
                    (
                        "celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="temperature of the test"),
                    ),
                    ("hours", records.fields.DecimalText(blank=True, max_length=41, verbose_name="duration")),
                    ("cycles", records.fields.DecimalText(blank=True, max_length=41, verbose_name="cycles")),
                    (
                        "ohms_before",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="first resistance"),
                    ),
                    ("ohms", records.fields.DecimalText(blank=True, max_length=41, verbose_name="resistance")),
                    ("U", records.fields.DecimalText(blank=True, max_length=41, verbose_name="U (k = 2)")),
                    ("value", records.fields.DecimalText(blank=True, max_length=41, verbose_name="measured value")),
                    ("volts", records.fields.DecimalText(blank=True, max_length=41, verbose_name="test voltage")),
                    ("satisfactory", models.BooleanField(blank=True, null=True, verbose_name="satisfactory")),
                    ("notes", models.CharField(blank=True, max_length=300, verbose_name="method and conditions")),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
                    (
                        "report",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="tests",
                            to="calibration.itemtestreport",
                            verbose_name="test report",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "test",
                    "verbose_name_plural": "tests",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalItemTest",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "test",
                        models.CharField(
                            choices=[
                                ("acceptance", "Tolerance acceptance"),
                                ("tolerances", "Tolerance over the range"),
                                ("insulation", "Insulation at ambient temperature"),
                                ("hot_insulation", "Insulation at the highest temperature"),
                                ("sheath", "Sheath integrity"),
                                ("dimensions", "Dimensions"),
                                ("resistor_stability", "Stability of the resistor at the upper limit"),
                                ("stability", "Stability at the upper limit"),
                                ("limiting_temperatures", "Limiting temperatures"),
                                ("self_heating", "Self-heating"),
                                ("response", "Thermal response time"),
                                ("thermoelectric", "Thermoelectric effect"),
                                ("cycling", "Temperature cycling"),
                                ("hysteresis", "Hysteresis"),
                                ("immersion", "Minimum immersion depth"),
                                ("capacitance", "Capacitance"),
                                ("inductance", "Inductance"),
                                ("dielectric", "Dielectric strength"),
                                ("vibration", "Vibration"),
                                ("drop", "Drop"),
                                ("cold_seal", "Cold seal"),
                                ("pressure", "Pressure"),
                            ],
                            max_length=30,
                            verbose_name="test",
                        ),
                    ),
                    (
                        "celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="temperature of the test"),
                    ),
                    ("hours", records.fields.DecimalText(blank=True, max_length=41, verbose_name="duration")),
                    ("cycles", records.fields.DecimalText(blank=True, max_length=41, verbose_name="cycles")),
                    (
                        "ohms_before",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="first resistance"),
                    ),
                    ("ohms", records.fields.DecimalText(blank=True, max_length=41, verbose_name="resistance")),
                    ("U", records.fields.DecimalText(blank=True, max_length=41, verbose_name="U (k = 2)")),
                    ("value", records.fields.DecimalText(blank=True, max_length=41, verbose_name="measured value")),
                    ("volts", records.fields.DecimalText(blank=True, max_length=41, verbose_name="test voltage")),
                    ("satisfactory", models.BooleanField(blank=True, null=True, verbose_name="satisfactory")),
                    ("notes", models.CharField(blank=True, max_length=300, verbose_name="method and conditions")),
                    ("is_void", models.BooleanField(default=False, verbose_name="entered by mistake: never use it")),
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
                        "report",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.itemtestreport",
                            verbose_name="test report",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical test",
                    "verbose_name_plural": "historical tests",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Job",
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
                        "edition",
                        models.CharField(
                            choices=[
                                ("2022", "IEC 60751:2022"),
                                ("2008", "IEC 60751:2008"),
                                ("1995", "IEC 751:1983 + A1:1986 + A2:1995"),
                                ("1983", "IEC 751:1983 + A1:1986 (IPTS-68)"),
                            ],
                            default="2022",
                            max_length=10,
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "specification",
                        models.CharField(
                            blank=True,
                            choices=calibration.models.terms.specifications,
                            help_text="If blank, the certificate makes no statement of conformity.",
                            max_length=10,
                            verbose_name="specification",
                        ),
                    ),
                    (
                        "special_class",
                        models.CharField(
                            blank=True, help_text="Such as 1/3 B.", max_length=12, verbose_name="special class"
                        ),
                    ),
                    (
                        "class_lower",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="special range, from"),
                    ),
                    (
                        "class_upper",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the class's own range.",
                            max_length=41,
                            verbose_name="special range, to",
                        ),
                    ),
                    (
                        "specification_name",
                        models.CharField(blank=True, max_length=200, verbose_name="source of the tolerance"),
                    ),
                    (
                        "tolerance_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance, ±"),
                    ),
                    (
                        "tolerance_per_degree",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a tolerance of the form a + b·|t|, this is b.",
                            max_length=41,
                            verbose_name="plus, per degree",
                        ),
                    ),
                    (
                        "decision_rule",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("simple", "Simple acceptance"),
                                ("guard_band", "Pass or fail, with a guard band"),
                                ("four_outcomes", "Four outcomes, with a guard band"),
                                ("iec_supplier", "IEC 60751, as a supplier"),
                                ("iec_user", "IEC 60751, as a user"),
                            ],
                            max_length=20,
                            verbose_name="decision rule",
                        ),
                    ),
                    (
                        "guard_factor",
                        records.fields.DecimalText(blank=True, default="1", max_length=41, verbose_name="guard band"),
                    ),
                    (
                        "recalibration_months",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            help_text="Only if the customer wants a date on the certificate and the label.",
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(240),
                            ],
                            verbose_name="recalibration date, in months",
                        ),
                    ),
                    ("number", models.CharField(editable=False, max_length=50, unique=True, verbose_name="number")),
                    (
                        "amendment_reason",
                        models.TextField(
                            blank=True,
                            help_text="The new certificate prints it.",
                            max_length=2000,
                            verbose_name="reason for the replacement",
                        ),
                    ),
                    (
                        "customer_reference",
                        models.CharField(blank=True, max_length=100, verbose_name="customer's reference"),
                    ),
                    ("received_on", models.DateField(blank=True, db_index=True, verbose_name="received on")),
                    (
                        "item_condition",
                        models.CharField(blank=True, max_length=300, verbose_name="condition on receipt"),
                    ),
                    (
                        "inspection",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("sound", "Clean, with no damage or corrosion"),
                                ("defects", "Defects, as described in its condition"),
                            ],
                            max_length=10,
                            verbose_name="visual inspection",
                        ),
                    ),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español"), ("both", "Both, side by side")],
                            help_text="If blank, the customer's.",
                            max_length=5,
                            verbose_name="certificate's language",
                        ),
                    ),
                    (
                        "performed_on",
                        models.DateField(
                            blank=True,
                            db_index=True,
                            help_text="The equipment's calibrations of this date apply.",
                            verbose_name="date of calibration",
                        ),
                    ),
                    (
                        "finished_on",
                        models.DateField(blank=True, null=True, verbose_name="last day, if it took several"),
                    ),
                    (
                        "place",
                        models.CharField(blank=True, max_length=300, verbose_name="place, if not the laboratory"),
                    ),
                    (
                        "reference_unit",
                        models.CharField(
                            choices=[
                                ("ratio", "Bridge ratio (Ω/Ω)"),
                                ("ohm", "Resistance (Ω)"),
                                ("celsius", "Temperature (°C)"),
                            ],
                            default="ratio",
                            max_length=10,
                            verbose_name="references are read as",
                        ),
                    ),
                    (
                        "item_unit",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("ratio", "Bridge ratio (Ω/Ω)"),
                                ("ohm", "Resistance (Ω)"),
                                ("celsius", "Temperature (°C)"),
                            ],
                            max_length=10,
                            verbose_name="item is read as",
                        ),
                    ),
                    (
                        "lead_ohms",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="Of both leads together, for a two-wire thermometer.",
                            max_length=41,
                            verbose_name="lead resistance to subtract",
                        ),
                    ),
                    (
                        "lead_limit_ohms",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="doubt in the lead resistance, ±"
                        ),
                    ),
                    (
                        "ambient_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="ambient temperature"),
                    ),
                    (
                        "ambient_variation",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="variation of the temperature, ±"
                        ),
                    ),
                    (
                        "humidity_percent",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="relative humidity"),
                    ),
                    (
                        "humidity_variation",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="variation of the humidity, ±"
                        ),
                    ),
                    (
                        "immersion_mm",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="immersion depth"),
                    ),
                    (
                        "current_mA",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="measuring current"),
                    ),
                    (
                        "adjustment",
                        models.CharField(
                            blank=True,
                            help_text="Once this says what was done, the job takes as-left readings too.",
                            max_length=500,
                            verbose_name="adjustment or repair",
                        ),
                    ),
                    (
                        "fits",
                        records.fields.ChoicesField(
                            blank=True,
                            default=list,
                            help_text="Each ITS-90 sub-range takes the points that lie in it.",
                            verbose_name="coefficients for the certificate",
                        ),
                    ),
                    (
                        "table_step",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If given, the certificate has a table from the coefficients.",
                            max_length=41,
                            verbose_name="step of the resistance table",
                        ),
                    ),
                    ("with_budget", models.BooleanField(default=False, verbose_name="print the budgets as an annex")),
                    (
                        "extras",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="k counts only for a normal distribution. Without a range, a contribution applies at every point.",
                            verbose_name="further contributions",
                        ),
                    ),
                    (
                        "biases",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Error = the standard's value − the true value. Without a temperature, it holds at all.",
                            verbose_name="errors found in the standards",
                        ),
                    ),
                    (
                        "departures",
                        models.TextField(blank=True, max_length=3000, verbose_name="departures from the procedure"),
                    ),
                    (
                        "remarks",
                        models.TextField(blank=True, max_length=3000, verbose_name="remarks for the certificate"),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("open", "At the bench"),
                                ("in_review", "In review"),
                                ("issued", "Issued"),
                                ("cancelled", "Cancelled"),
                            ],
                            db_index=True,
                            default="open",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "amends",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="amendments",
                            to="calibration.certificate",
                            verbose_name="replaces",
                        ),
                    ),
                    (
                        "customer",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="jobs",
                            to="laboratory.organisation",
                            verbose_name="customer",
                        ),
                    ),
                    (
                        "item",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="jobs",
                            to="instruments.instrument",
                            verbose_name="item",
                        ),
                    ),
                    (
                        "operator",
                        models.ForeignKey(
                            blank=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="operator",
                        ),
                    ),
                    (
                        "readout",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="bridge or readout",
                        ),
                    ),
                    (
                        "reference_1",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="reference thermometer",
                        ),
                    ),
                    (
                        "reference_2",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="second reference thermometer",
                        ),
                    ),
                    (
                        "resistor",
                        models.ForeignKey(
                            blank=True,
                            help_text="Needed for bridge ratios.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="standard resistor",
                        ),
                    ),
                    (
                        "run",
                        models.ForeignKey(
                            blank=True,
                            help_text="The jobs of a run share the references' readings.",
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="in one run with",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "job",
                    "verbose_name_plural": "jobs",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalSeries",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "phase",
                        models.CharField(
                            choices=[("as-found", "As found"), ("as-left", "As left")],
                            default="as-found",
                            max_length=10,
                            verbose_name="as found or as left",
                        ),
                    ),
                    (
                        "step",
                        models.CharField(
                            choices=[
                                ("zero-initial", "First zero point"),
                                ("self-heating", "Self-heating"),
                                ("point", "Point"),
                                ("hysteresis", "Hysteresis, on the way down"),
                                ("zero-final", "Repeated at the end"),
                            ],
                            default="point",
                            max_length=20,
                            verbose_name="step",
                        ),
                    ),
                    ("nominal", records.fields.DecimalText(max_length=41, verbose_name="nominal temperature")),
                    (
                        "current_mA",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="measuring current"),
                    ),
                    ("times", models.JSONField(blank=True, default=list, verbose_name="times")),
                    ("reference_1", models.JSONField(blank=True, default=list, verbose_name="reference thermometer")),
                    (
                        "reference_2",
                        models.JSONField(blank=True, default=list, verbose_name="second reference thermometer"),
                    ),
                    ("item", models.JSONField(blank=True, default=list, verbose_name="item")),
                    ("excluded", models.JSONField(blank=True, default=list, verbose_name="reasons for excluding rows")),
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
                ],
                options={
                    "verbose_name": "historical series of readings",
                    "verbose_name_plural": "historical readings",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalMonteCarloCheck",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("title", models.CharField(max_length=300, verbose_name="budget")),
                    ("trials", models.PositiveIntegerField(verbose_name="trials")),
                    ("seed", models.PositiveIntegerField(verbose_name="seed")),
                    ("measurement_data", models.JSONField(editable=False)),
                    ("measurement_checksum", models.CharField(editable=False, max_length=64)),
                    ("result_data", models.JSONField(blank=True, editable=False, null=True)),
                    ("problems_data", models.JSONField(blank=True, default=list, editable=False)),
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
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="job",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical Monte Carlo check",
                    "verbose_name_plural": "historical Monte Carlo checks",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalJobPoint",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("nominal", records.fields.DecimalText(max_length=41, verbose_name="nominal temperature")),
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
                        "medium",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="bath, block or fixed point",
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
                ],
                options={
                    "verbose_name": "historical point",
                    "verbose_name_plural": "historical points",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalConsultation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("reservations_data", models.JSONField(editable=False)),
                    ("contact", models.CharField(max_length=200, verbose_name="who was consulted")),
                    ("contacted_on", models.DateField(verbose_name="date of the contact")),
                    ("summary", models.TextField(max_length=2000, verbose_name="what was said")),
                    (
                        "decision",
                        models.CharField(
                            choices=[
                                ("issue", "Issue the certificate as it is"),
                                ("repeat", "Do not issue it: repeat or cancel the work"),
                            ],
                            max_length=10,
                            verbose_name="decision",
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
                        "recorded_by",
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
                ],
                options={
                    "verbose_name": "historical consultation",
                    "verbose_name_plural": "historical consultations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalCertificate",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, max_length=60, verbose_name="number")),
                    ("issued_on", models.DateField(db_index=True, verbose_name="issued on")),
                    ("item_code", models.CharField(max_length=50, verbose_name="item")),
                    ("item_serial_number", models.CharField(blank=True, max_length=100, verbose_name="serial number")),
                    ("content_data", models.JSONField(editable=False)),
                    ("token", models.CharField(db_index=True, editable=False, max_length=32)),
                    ("ended_on", models.DateField(blank=True, null=True, verbose_name="no longer valid since")),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("valid", "Valid"), ("replaced", "Replaced"), ("withdrawn", "Withdrawn")],
                            db_index=True,
                            default="valid",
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
                        "customer",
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
                    (
                        "dcc",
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
                        "history_user",
                        models.ForeignKey(
                            null=True,
                            on_delete=django.db.models.deletion.SET_NULL,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "item",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="item",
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
                        "replaced_by",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
                            verbose_name="replaced by",
                        ),
                    ),
                    (
                        "job",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="job",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical certificate",
                    "verbose_name_plural": "historical certificates",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalCalculation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("inputs_data", models.JSONField(editable=False)),
                    ("inputs_checksum", models.CharField(editable=False, max_length=64)),
                    ("result_data", models.JSONField(blank=True, editable=False, null=True)),
                    ("problems_data", models.JSONField(blank=True, default=list, editable=False)),
                    ("software_version", models.CharField(max_length=50, verbose_name="software version")),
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
                ],
                options={
                    "verbose_name": "historical calculation",
                    "verbose_name_plural": "historical calculations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Consultation",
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
                    ("reservations_data", models.JSONField(editable=False)),
                    ("contact", models.CharField(max_length=200, verbose_name="who was consulted")),
                    ("contacted_on", models.DateField(verbose_name="date of the contact")),
                    ("summary", models.TextField(max_length=2000, verbose_name="what was said")),
                    (
                        "decision",
                        models.CharField(
                            choices=[
                                ("issue", "Issue the certificate as it is"),
                                ("repeat", "Do not issue it: repeat or cancel the work"),
                            ],
                            max_length=10,
                            verbose_name="decision",
                        ),
                    ),
                    (
                        "recorded_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "job",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="consultations",
                            to="calibration.job",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "consultation",
                    "verbose_name_plural": "consultations",
                    "ordering": ["id"],
                },
            ),
            migrations.AddField(
                model_name="certificate",
                name="job",
                field=models.ForeignKey(
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="certificates",
                    to="calibration.job",
                    verbose_name="job",
                ),
            ),
            migrations.CreateModel(
                name="Calculation",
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
                    ("inputs_data", models.JSONField(editable=False)),
                    ("inputs_checksum", models.CharField(editable=False, max_length=64)),
                    ("result_data", models.JSONField(blank=True, editable=False, null=True)),
                    ("problems_data", models.JSONField(blank=True, default=list, editable=False)),
                    ("software_version", models.CharField(max_length=50, verbose_name="software version")),
                    (
                        "job",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="calculations",
                            to="calibration.job",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "calculation",
                    "verbose_name_plural": "calculations",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="JobPoint",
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
                    ("nominal", records.fields.DecimalText(max_length=41, verbose_name="nominal temperature")),
                    (
                        "job",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="points",
                            to="calibration.job",
                        ),
                    ),
                    (
                        "medium",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="bath, block or fixed point",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "point",
                    "verbose_name_plural": "points",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="MonteCarloCheck",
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
                    ("title", models.CharField(max_length=300, verbose_name="budget")),
                    ("trials", models.PositiveIntegerField(verbose_name="trials")),
                    ("seed", models.PositiveIntegerField(verbose_name="seed")),
                    ("measurement_data", models.JSONField(editable=False)),
                    ("measurement_checksum", models.CharField(editable=False, max_length=64)),
                    ("result_data", models.JSONField(blank=True, editable=False, null=True)),
                    ("problems_data", models.JSONField(blank=True, default=list, editable=False)),
                    (
                        "job",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="checks",
                            to="calibration.job",
                            verbose_name="job",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "Monte Carlo check",
                    "verbose_name_plural": "Monte Carlo checks",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="Procedure",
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
                    ("code", models.CharField(max_length=50, verbose_name="code")),
                    ("revision", models.PositiveSmallIntegerField(default=1, editable=False, verbose_name="revision")),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    (
                        "changes",
                        models.TextField(blank=True, max_length=3000, verbose_name="changes from the last revision"),
                    ),
                    (
                        "review_due",
                        models.DateField(
                            blank=True,
                            help_text="If blank, two years from its approval.",
                            null=True,
                            verbose_name="next review",
                        ),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("draft", "Draft"), ("approved", "In force"), ("withdrawn", "Withdrawn")],
                            default="draft",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "approved_on",
                        models.DateField(blank=True, editable=False, null=True, verbose_name="approved on"),
                    ),
                    (
                        "withdrawn_on",
                        models.DateField(blank=True, editable=False, null=True, verbose_name="withdrawn on"),
                    ),
                    (
                        "method",
                        models.TextField(
                            help_text="Printed on every certificate.", max_length=3000, verbose_name="method"
                        ),
                    ),
                    ("title_es", models.CharField(blank=True, max_length=200, verbose_name="title in Spanish")),
                    (
                        "method_es",
                        models.TextField(
                            blank=True,
                            help_text="If blank, the texts above are printed.",
                            max_length=3000,
                            verbose_name="method in Spanish",
                        ),
                    ),
                    (
                        "coverage",
                        models.CharField(
                            choices=[
                                ("auto", "As EA-4/02 chooses it"),
                                ("k2", "Always k = 2"),
                                ("t", "Always Student's t"),
                            ],
                            default="auto",
                            max_length=5,
                            verbose_name="coverage factor",
                        ),
                    ),
                    (
                        "ambient_lowest",
                        records.fields.DecimalText(
                            default="18", max_length=41, verbose_name="lowest ambient temperature"
                        ),
                    ),
                    (
                        "ambient_highest",
                        records.fields.DecimalText(
                            default="28", max_length=41, verbose_name="highest ambient temperature"
                        ),
                    ),
                    (
                        "humidity_highest",
                        records.fields.DecimalText(
                            default="80", max_length=41, verbose_name="highest relative humidity"
                        ),
                    ),
                    (
                        "inspection_required",
                        models.BooleanField(default=True, verbose_name="the item's inspection must be recorded"),
                    ),
                    (
                        "least_readings",
                        models.PositiveSmallIntegerField(
                            default=10,
                            validators=[django.core.validators.MinValueValidator(1)],
                            verbose_name="readings at each point",
                        ),
                    ),
                    (
                        "drift_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the whole width of the medium's stability.",
                            max_length=41,
                            verbose_name="largest drift during a series",
                        ),
                    ),
                    (
                        "reference_difference_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the expanded uncertainty of that difference.",
                            max_length=41,
                            verbose_name="largest difference between the references",
                        ),
                    ),
                    (
                        "zero_change_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, there is no limit.",
                            max_length=41,
                            verbose_name="largest change at the zero point",
                        ),
                    ),
                    (
                        "contributions",
                        records.fields.RowsField(
                            blank=True,
                            default=calibration.models.contributions.every_source,
                            help_text="Limits are usually rectangular; taken as normal, they are two standard deviations. The difference between the references usually counts only when it is beyond its limit.",
                            verbose_name="contributions",
                        ),
                    ),
                    (
                        "extras",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="k counts only for a normal distribution. Without a range, a contribution applies at every point.",
                            verbose_name="further contributions",
                        ),
                    ),
                    (
                        "previous",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="successors",
                            to="calibration.procedure",
                            verbose_name="replaces",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "procedure",
                    "verbose_name_plural": "procedures",
                    "ordering": ["code", "-revision"],
                    "abstract": False,
                },
            ),
            migrations.AddField(
                model_name="job",
                name="procedure",
                field=models.ForeignKey(
                    blank=True,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="jobs",
                    to="calibration.procedure",
                    verbose_name="procedure",
                ),
            ),
            migrations.CreateModel(
                name="HistoricalProcedure",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("code", models.CharField(max_length=50, verbose_name="code")),
                    ("revision", models.PositiveSmallIntegerField(default=1, editable=False, verbose_name="revision")),
                    ("title", models.CharField(max_length=200, verbose_name="title")),
                    (
                        "changes",
                        models.TextField(blank=True, max_length=3000, verbose_name="changes from the last revision"),
                    ),
                    (
                        "review_due",
                        models.DateField(
                            blank=True,
                            help_text="If blank, two years from its approval.",
                            null=True,
                            verbose_name="next review",
                        ),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[("draft", "Draft"), ("approved", "In force"), ("withdrawn", "Withdrawn")],
                            default="draft",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "approved_on",
                        models.DateField(blank=True, editable=False, null=True, verbose_name="approved on"),
                    ),
                    (
                        "withdrawn_on",
                        models.DateField(blank=True, editable=False, null=True, verbose_name="withdrawn on"),
                    ),
                    (
                        "method",
                        models.TextField(
                            help_text="Printed on every certificate.", max_length=3000, verbose_name="method"
                        ),
                    ),
                    ("title_es", models.CharField(blank=True, max_length=200, verbose_name="title in Spanish")),
                    (
                        "method_es",
                        models.TextField(
                            blank=True,
                            help_text="If blank, the texts above are printed.",
                            max_length=3000,
                            verbose_name="method in Spanish",
                        ),
                    ),
                    (
                        "coverage",
                        models.CharField(
                            choices=[
                                ("auto", "As EA-4/02 chooses it"),
                                ("k2", "Always k = 2"),
                                ("t", "Always Student's t"),
                            ],
                            default="auto",
                            max_length=5,
                            verbose_name="coverage factor",
                        ),
                    ),
                    (
                        "ambient_lowest",
                        records.fields.DecimalText(
                            default="18", max_length=41, verbose_name="lowest ambient temperature"
                        ),
                    ),
                    (
                        "ambient_highest",
                        records.fields.DecimalText(
                            default="28", max_length=41, verbose_name="highest ambient temperature"
                        ),
                    ),
                    (
                        "humidity_highest",
                        records.fields.DecimalText(
                            default="80", max_length=41, verbose_name="highest relative humidity"
                        ),
                    ),
                    (
                        "inspection_required",
                        models.BooleanField(default=True, verbose_name="the item's inspection must be recorded"),
                    ),
                    (
                        "least_readings",
                        models.PositiveSmallIntegerField(
                            default=10,
                            validators=[django.core.validators.MinValueValidator(1)],
                            verbose_name="readings at each point",
                        ),
                    ),
                    (
                        "drift_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the whole width of the medium's stability.",
                            max_length=41,
                            verbose_name="largest drift during a series",
                        ),
                    ),
                    (
                        "reference_difference_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the expanded uncertainty of that difference.",
                            max_length=41,
                            verbose_name="largest difference between the references",
                        ),
                    ),
                    (
                        "zero_change_limit",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, there is no limit.",
                            max_length=41,
                            verbose_name="largest change at the zero point",
                        ),
                    ),
                    (
                        "contributions",
                        records.fields.RowsField(
                            blank=True,
                            default=calibration.models.contributions.every_source,
                            help_text="Limits are usually rectangular; taken as normal, they are two standard deviations. The difference between the references usually counts only when it is beyond its limit.",
                            verbose_name="contributions",
                        ),
                    ),
                    (
                        "extras",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="k counts only for a normal distribution. Without a range, a contribution applies at every point.",
                            verbose_name="further contributions",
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
                        "previous",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.procedure",
                            verbose_name="replaces",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical procedure",
                    "verbose_name_plural": "historical procedures",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Recomputation",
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
                    ("software_version", models.CharField(max_length=50, verbose_name="software version")),
                    ("figures", models.PositiveIntegerField(verbose_name="figures compared")),
                    ("differences_data", models.JSONField(default=list, editable=False)),
                    (
                        "certificate",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="recomputations",
                            to="calibration.certificate",
                        ),
                    ),
                    (
                        "run_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                ],
                options={
                    "verbose_name": "recomputation",
                    "verbose_name_plural": "recomputations",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Request",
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
                    (
                        "customer_reference",
                        models.CharField(blank=True, max_length=100, verbose_name="customer's reference"),
                    ),
                    ("requested_on", models.DateField(db_index=True, editable=False, verbose_name="requested on")),
                    ("wanted_by", models.DateField(blank=True, null=True, verbose_name="wanted by")),
                    ("notes", models.TextField(blank=True, max_length=3000, verbose_name="handling and other needs")),
                    (
                        "origin",
                        models.CharField(
                            choices=[
                                ("staff", "Entered by the laboratory"),
                                ("customer", "Sent by the customer"),
                                ("walk_in", "Walk-in"),
                            ],
                            editable=False,
                            max_length=10,
                            verbose_name="origin",
                        ),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("in_review", "In review"),
                                ("offered", "Offered"),
                                ("accepted", "Accepted"),
                                ("in_progress", "At the laboratory"),
                                ("dispatched", "Dispatched"),
                                ("cancelled", "Cancelled"),
                            ],
                            db_index=True,
                            default="in_review",
                            max_length=50,
                            verbose_name="state",
                        ),
                    ),
                    (
                        "customer",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="requests",
                            to="laboratory.organisation",
                            verbose_name="customer",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "request",
                    "verbose_name_plural": "requests",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="Offer",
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
                    ("number", models.CharField(max_length=50, unique=True, verbose_name="number")),
                    ("made_on", models.DateField(verbose_name="date")),
                    ("valid_until", models.DateField(verbose_name="valid until")),
                    ("review_comment", models.TextField(blank=True, verbose_name="reviewer's conclusion")),
                    ("accepted_on", models.DateField(blank=True, null=True, verbose_name="accepted on")),
                    ("accepted_by", models.CharField(blank=True, max_length=200, verbose_name="accepted by")),
                    ("is_superseded", models.BooleanField(default=False, verbose_name="no longer holds")),
                    ("content_data", models.JSONField(editable=False)),
                    ("review_data", models.JSONField(editable=False)),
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
                        "request",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="offers",
                            to="calibration.request",
                            verbose_name="request",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "offer",
                    "verbose_name_plural": "offers",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="HistoricalRequestItem",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "edition",
                        models.CharField(
                            choices=[
                                ("2022", "IEC 60751:2022"),
                                ("2008", "IEC 60751:2008"),
                                ("1995", "IEC 751:1983 + A1:1986 + A2:1995"),
                                ("1983", "IEC 751:1983 + A1:1986 (IPTS-68)"),
                            ],
                            default="2022",
                            max_length=10,
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "specification",
                        models.CharField(
                            blank=True,
                            choices=calibration.models.terms.specifications,
                            help_text="If blank, the certificate makes no statement of conformity.",
                            max_length=10,
                            verbose_name="specification",
                        ),
                    ),
                    (
                        "special_class",
                        models.CharField(
                            blank=True, help_text="Such as 1/3 B.", max_length=12, verbose_name="special class"
                        ),
                    ),
                    (
                        "class_lower",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="special range, from"),
                    ),
                    (
                        "class_upper",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the class's own range.",
                            max_length=41,
                            verbose_name="special range, to",
                        ),
                    ),
                    (
                        "specification_name",
                        models.CharField(blank=True, max_length=200, verbose_name="source of the tolerance"),
                    ),
                    (
                        "tolerance_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance, ±"),
                    ),
                    (
                        "tolerance_per_degree",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a tolerance of the form a + b·|t|, this is b.",
                            max_length=41,
                            verbose_name="plus, per degree",
                        ),
                    ),
                    (
                        "decision_rule",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("simple", "Simple acceptance"),
                                ("guard_band", "Pass or fail, with a guard band"),
                                ("four_outcomes", "Four outcomes, with a guard band"),
                                ("iec_supplier", "IEC 60751, as a supplier"),
                                ("iec_user", "IEC 60751, as a user"),
                            ],
                            max_length=20,
                            verbose_name="decision rule",
                        ),
                    ),
                    (
                        "guard_factor",
                        records.fields.DecimalText(blank=True, default="1", max_length=41, verbose_name="guard band"),
                    ),
                    (
                        "recalibration_months",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            help_text="Only if the customer wants a date on the certificate and the label.",
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(240),
                            ],
                            verbose_name="recalibration date, in months",
                        ),
                    ),
                    ("item_code", models.CharField(editable=False, max_length=50, verbose_name="item")),
                    ("points", records.fields.RowsField(blank=True, default=list, verbose_name="points")),
                    (
                        "fits",
                        records.fields.ChoicesField(
                            blank=True,
                            default=list,
                            help_text="Each ITS-90 sub-range takes the points that lie in it.",
                            verbose_name="coefficients for the certificate",
                        ),
                    ),
                    ("is_withdrawn", models.BooleanField(default=False, verbose_name="no longer wanted")),
                    (
                        "offered",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Only where it should differ from the review's proposal.",
                            verbose_name="U to offer",
                        ),
                    ),
                    ("price", records.fields.DecimalText(blank=True, max_length=41, verbose_name="price")),
                    ("received_on", models.DateField(blank=True, null=True, verbose_name="received on")),
                    (
                        "inspection",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("sound", "Clean, with no damage or corrosion"),
                                ("defects", "Defects, as described in its condition"),
                            ],
                            max_length=10,
                            verbose_name="visual inspection",
                        ),
                    ),
                    ("condition", models.CharField(blank=True, max_length=300, verbose_name="condition on receipt")),
                    ("dispatched_on", models.DateField(blank=True, null=True, verbose_name="dispatched on")),
                    (
                        "carrier",
                        models.CharField(blank=True, max_length=300, verbose_name="carrier and tracking number"),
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
                        "item",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="item",
                        ),
                    ),
                    (
                        "procedure",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.procedure",
                            verbose_name="procedure",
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
                ],
                options={
                    "verbose_name": "historical requested item",
                    "verbose_name_plural": "historical requested items",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalOffer",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("number", models.CharField(db_index=True, max_length=50, verbose_name="number")),
                    ("made_on", models.DateField(verbose_name="date")),
                    ("valid_until", models.DateField(verbose_name="valid until")),
                    ("review_comment", models.TextField(blank=True, verbose_name="reviewer's conclusion")),
                    ("accepted_on", models.DateField(blank=True, null=True, verbose_name="accepted on")),
                    ("accepted_by", models.CharField(blank=True, max_length=200, verbose_name="accepted by")),
                    ("is_superseded", models.BooleanField(default=False, verbose_name="no longer holds")),
                    ("content_data", models.JSONField(editable=False)),
                    ("review_data", models.JSONField(editable=False)),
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
                ],
                options={
                    "verbose_name": "historical offer",
                    "verbose_name_plural": "historical offers",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalExchange",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("text", models.TextField(verbose_name="message")),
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
                        "request",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.request",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical message",
                    "verbose_name_plural": "historical messages",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Exchange",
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
                    ("text", models.TextField(verbose_name="message")),
                    (
                        "author",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                        ),
                    ),
                    (
                        "request",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="exchanges",
                            to="calibration.request",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "message",
                    "verbose_name_plural": "messages",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="RequestItem",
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
                        "edition",
                        models.CharField(
                            choices=[
                                ("2022", "IEC 60751:2022"),
                                ("2008", "IEC 60751:2008"),
                                ("1995", "IEC 751:1983 + A1:1986 + A2:1995"),
                                ("1983", "IEC 751:1983 + A1:1986 (IPTS-68)"),
                            ],
                            default="2022",
                            max_length=10,
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "specification",
                        models.CharField(
                            blank=True,
                            choices=calibration.models.terms.specifications,
                            help_text="If blank, the certificate makes no statement of conformity.",
                            max_length=10,
                            verbose_name="specification",
                        ),
                    ),
                    (
                        "special_class",
                        models.CharField(
                            blank=True, help_text="Such as 1/3 B.", max_length=12, verbose_name="special class"
                        ),
                    ),
                    (
                        "class_lower",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="special range, from"),
                    ),
                    (
                        "class_upper",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the class's own range.",
                            max_length=41,
                            verbose_name="special range, to",
                        ),
                    ),
                    (
                        "specification_name",
                        models.CharField(blank=True, max_length=200, verbose_name="source of the tolerance"),
                    ),
                    (
                        "tolerance_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance, ±"),
                    ),
                    (
                        "tolerance_per_degree",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a tolerance of the form a + b·|t|, this is b.",
                            max_length=41,
                            verbose_name="plus, per degree",
                        ),
                    ),
                    (
                        "decision_rule",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("simple", "Simple acceptance"),
                                ("guard_band", "Pass or fail, with a guard band"),
                                ("four_outcomes", "Four outcomes, with a guard band"),
                                ("iec_supplier", "IEC 60751, as a supplier"),
                                ("iec_user", "IEC 60751, as a user"),
                            ],
                            max_length=20,
                            verbose_name="decision rule",
                        ),
                    ),
                    (
                        "guard_factor",
                        records.fields.DecimalText(blank=True, default="1", max_length=41, verbose_name="guard band"),
                    ),
                    (
                        "recalibration_months",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            help_text="Only if the customer wants a date on the certificate and the label.",
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(240),
                            ],
                            verbose_name="recalibration date, in months",
                        ),
                    ),
                    ("item_code", models.CharField(editable=False, max_length=50, verbose_name="item")),
                    ("points", records.fields.RowsField(blank=True, default=list, verbose_name="points")),
                    (
                        "fits",
                        records.fields.ChoicesField(
                            blank=True,
                            default=list,
                            help_text="Each ITS-90 sub-range takes the points that lie in it.",
                            verbose_name="coefficients for the certificate",
                        ),
                    ),
                    ("is_withdrawn", models.BooleanField(default=False, verbose_name="no longer wanted")),
                    (
                        "offered",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Only where it should differ from the review's proposal.",
                            verbose_name="U to offer",
                        ),
                    ),
                    ("price", records.fields.DecimalText(blank=True, max_length=41, verbose_name="price")),
                    ("received_on", models.DateField(blank=True, null=True, verbose_name="received on")),
                    (
                        "inspection",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("sound", "Clean, with no damage or corrosion"),
                                ("defects", "Defects, as described in its condition"),
                            ],
                            max_length=10,
                            verbose_name="visual inspection",
                        ),
                    ),
                    ("condition", models.CharField(blank=True, max_length=300, verbose_name="condition on receipt")),
                    ("dispatched_on", models.DateField(blank=True, null=True, verbose_name="dispatched on")),
                    (
                        "carrier",
                        models.CharField(blank=True, max_length=300, verbose_name="carrier and tracking number"),
                    ),
                    (
                        "item",
                        models.ForeignKey(
                            blank=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="item",
                        ),
                    ),
                    (
                        "procedure",
                        models.ForeignKey(
                            blank=True,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to="calibration.procedure",
                            verbose_name="procedure",
                        ),
                    ),
                    (
                        "request",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="items",
                            to="calibration.request",
                            verbose_name="request",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "requested item",
                    "verbose_name_plural": "requested items",
                    "ordering": ["id"],
                },
            ),
            migrations.AddField(
                model_name="job",
                name="request_item",
                field=models.ForeignKey(
                    blank=True,
                    editable=False,
                    null=True,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="jobs",
                    to="calibration.requestitem",
                    verbose_name="request",
                ),
            ),
            migrations.CreateModel(
                name="HistoricalJob",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "edition",
                        models.CharField(
                            choices=[
                                ("2022", "IEC 60751:2022"),
                                ("2008", "IEC 60751:2008"),
                                ("1995", "IEC 751:1983 + A1:1986 + A2:1995"),
                                ("1983", "IEC 751:1983 + A1:1986 (IPTS-68)"),
                            ],
                            default="2022",
                            max_length=10,
                            verbose_name="standard",
                        ),
                    ),
                    (
                        "specification",
                        models.CharField(
                            blank=True,
                            choices=calibration.models.terms.specifications,
                            help_text="If blank, the certificate makes no statement of conformity.",
                            max_length=10,
                            verbose_name="specification",
                        ),
                    ),
                    (
                        "special_class",
                        models.CharField(
                            blank=True, help_text="Such as 1/3 B.", max_length=12, verbose_name="special class"
                        ),
                    ),
                    (
                        "class_lower",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="special range, from"),
                    ),
                    (
                        "class_upper",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If blank, the class's own range.",
                            max_length=41,
                            verbose_name="special range, to",
                        ),
                    ),
                    (
                        "specification_name",
                        models.CharField(blank=True, max_length=200, verbose_name="source of the tolerance"),
                    ),
                    (
                        "tolerance_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="tolerance, ±"),
                    ),
                    (
                        "tolerance_per_degree",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a tolerance of the form a + b·|t|, this is b.",
                            max_length=41,
                            verbose_name="plus, per degree",
                        ),
                    ),
                    (
                        "decision_rule",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("simple", "Simple acceptance"),
                                ("guard_band", "Pass or fail, with a guard band"),
                                ("four_outcomes", "Four outcomes, with a guard band"),
                                ("iec_supplier", "IEC 60751, as a supplier"),
                                ("iec_user", "IEC 60751, as a user"),
                            ],
                            max_length=20,
                            verbose_name="decision rule",
                        ),
                    ),
                    (
                        "guard_factor",
                        records.fields.DecimalText(blank=True, default="1", max_length=41, verbose_name="guard band"),
                    ),
                    (
                        "recalibration_months",
                        models.PositiveSmallIntegerField(
                            blank=True,
                            help_text="Only if the customer wants a date on the certificate and the label.",
                            null=True,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(240),
                            ],
                            verbose_name="recalibration date, in months",
                        ),
                    ),
                    ("number", models.CharField(db_index=True, editable=False, max_length=50, verbose_name="number")),
                    (
                        "amendment_reason",
                        models.TextField(
                            blank=True,
                            help_text="The new certificate prints it.",
                            max_length=2000,
                            verbose_name="reason for the replacement",
                        ),
                    ),
                    (
                        "customer_reference",
                        models.CharField(blank=True, max_length=100, verbose_name="customer's reference"),
                    ),
                    ("received_on", models.DateField(blank=True, db_index=True, verbose_name="received on")),
                    (
                        "item_condition",
                        models.CharField(blank=True, max_length=300, verbose_name="condition on receipt"),
                    ),
                    (
                        "inspection",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("sound", "Clean, with no damage or corrosion"),
                                ("defects", "Defects, as described in its condition"),
                            ],
                            max_length=10,
                            verbose_name="visual inspection",
                        ),
                    ),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español"), ("both", "Both, side by side")],
                            help_text="If blank, the customer's.",
                            max_length=5,
                            verbose_name="certificate's language",
                        ),
                    ),
                    (
                        "performed_on",
                        models.DateField(
                            blank=True,
                            db_index=True,
                            help_text="The equipment's calibrations of this date apply.",
                            verbose_name="date of calibration",
                        ),
                    ),
                    (
                        "finished_on",
                        models.DateField(blank=True, null=True, verbose_name="last day, if it took several"),
                    ),
                    (
                        "place",
                        models.CharField(blank=True, max_length=300, verbose_name="place, if not the laboratory"),
                    ),
                    (
                        "reference_unit",
                        models.CharField(
                            choices=[
                                ("ratio", "Bridge ratio (Ω/Ω)"),
                                ("ohm", "Resistance (Ω)"),
                                ("celsius", "Temperature (°C)"),
                            ],
                            default="ratio",
                            max_length=10,
                            verbose_name="references are read as",
                        ),
                    ),
                    (
                        "item_unit",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("ratio", "Bridge ratio (Ω/Ω)"),
                                ("ohm", "Resistance (Ω)"),
                                ("celsius", "Temperature (°C)"),
                            ],
                            max_length=10,
                            verbose_name="item is read as",
                        ),
                    ),
                    (
                        "lead_ohms",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="Of both leads together, for a two-wire thermometer.",
                            max_length=41,
                            verbose_name="lead resistance to subtract",
                        ),
                    ),
                    (
                        "lead_limit_ohms",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="doubt in the lead resistance, ±"
                        ),
                    ),
                    (
                        "ambient_celsius",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="ambient temperature"),
                    ),
                    (
                        "ambient_variation",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="variation of the temperature, ±"
                        ),
                    ),
                    (
                        "humidity_percent",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="relative humidity"),
                    ),
                    (
                        "humidity_variation",
                        records.fields.DecimalText(
                            blank=True, max_length=41, verbose_name="variation of the humidity, ±"
                        ),
                    ),
                    (
                        "immersion_mm",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="immersion depth"),
                    ),
                    (
                        "current_mA",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="measuring current"),
                    ),
                    (
                        "adjustment",
                        models.CharField(
                            blank=True,
                            help_text="Once this says what was done, the job takes as-left readings too.",
                            max_length=500,
                            verbose_name="adjustment or repair",
                        ),
                    ),
                    (
                        "fits",
                        records.fields.ChoicesField(
                            blank=True,
                            default=list,
                            help_text="Each ITS-90 sub-range takes the points that lie in it.",
                            verbose_name="coefficients for the certificate",
                        ),
                    ),
                    (
                        "table_step",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="If given, the certificate has a table from the coefficients.",
                            max_length=41,
                            verbose_name="step of the resistance table",
                        ),
                    ),
                    ("with_budget", models.BooleanField(default=False, verbose_name="print the budgets as an annex")),
                    (
                        "extras",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="k counts only for a normal distribution. Without a range, a contribution applies at every point.",
                            verbose_name="further contributions",
                        ),
                    ),
                    (
                        "biases",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Error = the standard's value − the true value. Without a temperature, it holds at all.",
                            verbose_name="errors found in the standards",
                        ),
                    ),
                    (
                        "departures",
                        models.TextField(blank=True, max_length=3000, verbose_name="departures from the procedure"),
                    ),
                    (
                        "remarks",
                        models.TextField(blank=True, max_length=3000, verbose_name="remarks for the certificate"),
                    ),
                    (
                        "state",
                        django_fsm.FSMField(
                            choices=[
                                ("open", "At the bench"),
                                ("in_review", "In review"),
                                ("issued", "Issued"),
                                ("cancelled", "Cancelled"),
                            ],
                            db_index=True,
                            default="open",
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
                        "amends",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.certificate",
                            verbose_name="replaces",
                        ),
                    ),
                    (
                        "customer",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="customer",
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
                        "item",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="item",
                        ),
                    ),
                    (
                        "operator",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="operator",
                        ),
                    ),
                    (
                        "readout",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="bridge or readout",
                        ),
                    ),
                    (
                        "reference_1",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="reference thermometer",
                        ),
                    ),
                    (
                        "reference_2",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="second reference thermometer",
                        ),
                    ),
                    (
                        "resistor",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="Needed for bridge ratios.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="instruments.instrument",
                            verbose_name="standard resistor",
                        ),
                    ),
                    (
                        "run",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="The jobs of a run share the references' readings.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.job",
                            verbose_name="in one run with",
                        ),
                    ),
                    (
                        "procedure",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.procedure",
                            verbose_name="procedure",
                        ),
                    ),
                    (
                        "request_item",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="calibration.requestitem",
                            verbose_name="request",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical job",
                    "verbose_name_plural": "historical jobs",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="Series",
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
                        "phase",
                        models.CharField(
                            choices=[("as-found", "As found"), ("as-left", "As left")],
                            default="as-found",
                            max_length=10,
                            verbose_name="as found or as left",
                        ),
                    ),
                    (
                        "step",
                        models.CharField(
                            choices=[
                                ("zero-initial", "First zero point"),
                                ("self-heating", "Self-heating"),
                                ("point", "Point"),
                                ("hysteresis", "Hysteresis, on the way down"),
                                ("zero-final", "Repeated at the end"),
                            ],
                            default="point",
                            max_length=20,
                            verbose_name="step",
                        ),
                    ),
                    ("nominal", records.fields.DecimalText(max_length=41, verbose_name="nominal temperature")),
                    (
                        "current_mA",
                        records.fields.DecimalText(blank=True, max_length=41, verbose_name="measuring current"),
                    ),
                    ("times", models.JSONField(blank=True, default=list, verbose_name="times")),
                    ("reference_1", models.JSONField(blank=True, default=list, verbose_name="reference thermometer")),
                    (
                        "reference_2",
                        models.JSONField(blank=True, default=list, verbose_name="second reference thermometer"),
                    ),
                    ("item", models.JSONField(blank=True, default=list, verbose_name="item")),
                    ("excluded", models.JSONField(blank=True, default=list, verbose_name="reasons for excluding rows")),
                    (
                        "job",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="series",
                            to="calibration.job",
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
                    "verbose_name": "series of readings",
                    "verbose_name_plural": "readings",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="StandardUsed",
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
                        "calibration",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="uses",
                            to="instruments.calibration",
                            verbose_name="calibration",
                        ),
                    ),
                    (
                        "certificate",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="standards",
                            to="calibration.certificate",
                        ),
                    ),
                    (
                        "source",
                        models.ForeignKey(
                            blank=True,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="dependants",
                            to="calibration.certificate",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "standard used",
                    "verbose_name_plural": "standards used",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Withdrawal",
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
                    ("number", models.CharField(max_length=50, unique=True, verbose_name="number")),
                    ("content_data", models.JSONField(editable=False)),
                    (
                        "certificate",
                        models.OneToOneField(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="withdrawal",
                            to="calibration.certificate",
                        ),
                    ),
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
                ],
                options={
                    "verbose_name": "notice of withdrawal",
                    "verbose_name_plural": "notices of withdrawal",
                    "ordering": ["-id"],
                },
            ),
        )
    ]
