import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django_fsm
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import laboratory.models.laboratory
import records.clock
import records.fields
from records.first_tables import FirstTables


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        FirstTables(
            migrations.CreateModel(
                name="User",
                fields=[
                    (
                        "id",
                        models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"),
                    ),
                    ("password", models.CharField(max_length=128, verbose_name="password")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "username",
                        models.CharField(
                            max_length=150,
                            unique=True,
                            validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                            verbose_name="user name",
                        ),
                    ),
                    ("name", models.CharField(max_length=200, verbose_name="full name")),
                    (
                        "job_title",
                        models.CharField(
                            blank=True,
                            help_text="Printed under a signatory's name.",
                            max_length=100,
                            verbose_name="job title",
                        ),
                    ),
                    ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                    ("roles", records.fields.ChoicesField(default=list, verbose_name="roles")),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español")],
                            help_text="If blank, the browser's.",
                            max_length=5,
                            verbose_name="language",
                        ),
                    ),
                    ("is_active", models.BooleanField(default=True, verbose_name="may sign in")),
                    (
                        "access_until",
                        models.DateField(
                            blank=True,
                            help_text="An outside assessor reads all, and changes nothing.",
                            null=True,
                            verbose_name="last day of access",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "person",
                    "verbose_name_plural": "people",
                    "ordering": ["name", "id"],
                },
            ),
            migrations.CreateModel(
                name="Laboratory",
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
                    ("name", models.CharField(max_length=200, verbose_name="name")),
                    ("address", models.TextField(max_length=500, verbose_name="address")),
                    (
                        "country",
                        models.CharField(
                            blank=True,
                            help_text="Such as ES, for digital certificates. If blank, the time zone's.",
                            max_length=2,
                            verbose_name="country code",
                        ),
                    ),
                    ("phone", models.CharField(blank=True, max_length=50, verbose_name="telephone")),
                    ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                    (
                        "time_zone",
                        models.CharField(
                            choices=laboratory.models.laboratory.time_zones,
                            default="UTC",
                            help_text="Every date is a local date.",
                            max_length=60,
                            verbose_name="time zone",
                        ),
                    ),
                    (
                        "language",
                        models.CharField(
                            choices=[("en", "English"), ("es", "Español")],
                            default="en",
                            help_text="Proposed for new customers, and used for the laboratory's own certificates.",
                            max_length=5,
                            verbose_name="language",
                        ),
                    ),
                    (
                        "accreditation_body",
                        models.CharField(blank=True, max_length=100, verbose_name="accreditation body"),
                    ),
                    (
                        "accreditation_number",
                        models.CharField(
                            blank=True,
                            help_text="Without it, no certificate claims accreditation.",
                            max_length=50,
                            verbose_name="accreditation number",
                        ),
                    ),
                    (
                        "suspended_from",
                        models.DateField(
                            blank=True,
                            help_text="Nothing done or issued during a suspension carries the mark.",
                            null=True,
                            verbose_name="suspended from",
                        ),
                    ),
                    ("suspended_until", models.DateField(blank=True, null=True, verbose_name="suspended until")),
                    (
                        "number_pattern",
                        models.CharField(
                            default="C-{year}-{number:4}",
                            help_text="{number:4} is the count with four digits. With {year} or {yy}, it starts again each year.",
                            max_length=40,
                            verbose_name="pattern of certificates' numbers",
                        ),
                    ),
                    (
                        "wording",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Each takes the place of the standard statement. Without the Spanish, the English is printed.",
                            verbose_name="own wording",
                        ),
                    ),
                    (
                        "second_person_required",
                        models.BooleanField(
                            default=True,
                            help_text="A one-person laboratory may switch this off. That is recorded here and with each approval.",
                            verbose_name="a second person approves every job",
                        ),
                    ),
                    (
                        "rounding",
                        models.CharField(
                            choices=[("up", "Always up"), ("nearest", "To the nearest (EA-4/02)")],
                            default="up",
                            max_length=10,
                            verbose_name="rounding of U",
                        ),
                    ),
                    (
                        "uncertainty_factor",
                        records.fields.DecimalText(
                            default="1.5",
                            help_text="Against the item's earlier certificates. The customer must then be consulted.",
                            max_length=41,
                            verbose_name="hold a certificate whose U has grown by",
                        ),
                    ),
                    (
                        "participation_years",
                        models.PositiveSmallIntegerField(
                            default=4,
                            help_text="Within which each line of the scope must be covered.",
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(10),
                            ],
                            verbose_name="years between intercomparisons",
                        ),
                    ),
                    ("currency", models.CharField(default="EUR", max_length=10, verbose_name="currency")),
                    (
                        "offer_days",
                        models.PositiveSmallIntegerField(
                            default=30,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(730),
                            ],
                            verbose_name="days for which an offer holds",
                        ),
                    ),
                    (
                        "offer_terms",
                        models.TextField(blank=True, max_length=3000, verbose_name="terms printed on offers"),
                    ),
                    ("offer_terms_es", models.TextField(blank=True, max_length=3000, verbose_name="terms in Spanish")),
                    (
                        "second_factor_required",
                        models.BooleanField(default=False, verbose_name="the staff must sign in with a second factor"),
                    ),
                    (
                        "idle_minutes",
                        models.PositiveSmallIntegerField(
                            default=240,
                            validators=[
                                django.core.validators.MinValueValidator(5),
                                django.core.validators.MaxValueValidator(10080),
                            ],
                            verbose_name="minutes without use before signing out",
                        ),
                    ),
                    (
                        "audit_cycle_months",
                        models.PositiveSmallIntegerField(
                            default=12,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(60),
                            ],
                            verbose_name="months of an audit cycle",
                        ),
                    ),
                    (
                        "acknowledge_days",
                        models.PositiveSmallIntegerField(
                            default=3,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(60),
                            ],
                            verbose_name="days to acknowledge a complaint",
                        ),
                    ),
                    (
                        "reply_days",
                        models.PositiveSmallIntegerField(
                            default=30,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(365),
                            ],
                            verbose_name="days to answer a complaint",
                        ),
                    ),
                    (
                        "complaints_terms",
                        models.TextField(blank=True, max_length=3000, verbose_name="addition to the public procedure"),
                    ),
                    (
                        "complaints_terms_es",
                        models.TextField(blank=True, max_length=3000, verbose_name="addition in Spanish"),
                    ),
                    ("logo", models.CharField(blank=True, editable=False, max_length=64, verbose_name="logo")),
                    (
                        "accreditation_mark",
                        models.CharField(blank=True, editable=False, max_length=64, verbose_name="accreditation mark"),
                    ),
                    ("is_demo", models.BooleanField(default=False, editable=False)),
                ],
                options={
                    "verbose_name": "laboratory",
                    "verbose_name_plural": "laboratories",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="Organisation",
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
                    ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                    ("address", models.TextField(max_length=500, verbose_name="address")),
                    ("tax_number", models.CharField(blank=True, max_length=50, verbose_name="tax number")),
                    ("contact_name", models.CharField(blank=True, max_length=200, verbose_name="contact")),
                    ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                    ("phone", models.CharField(blank=True, max_length=50, verbose_name="telephone")),
                    (
                        "language",
                        models.CharField(
                            choices=[("en", "English"), ("es", "Español")],
                            default="en",
                            max_length=5,
                            verbose_name="language of its documents",
                        ),
                    ),
                    ("is_bilingual", models.BooleanField(default=False, verbose_name="certificates in both languages")),
                ],
                options={
                    "verbose_name": "customer",
                    "verbose_name_plural": "customers",
                    "ordering": ["name", "id"],
                },
            ),
            migrations.CreateModel(
                name="ScopeEntry",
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
                        "item_kind",
                        models.CharField(
                            choices=[
                                ("any", "Every kind of thermometer"),
                                ("prt", "Platinum resistance thermometers"),
                                ("direct_reading", "Direct-reading thermometers"),
                            ],
                            default="any",
                            max_length=20,
                            verbose_name="applies to",
                        ),
                    ),
                    (
                        "fixed_point",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("TPW", "Triple point of water"),
                                ("ice", "Ice point"),
                                ("Ar", "Triple point of argon"),
                                ("Hg", "Triple point of mercury"),
                                ("Ga", "Melting point of gallium"),
                                ("In", "Freezing point of indium"),
                                ("Sn", "Freezing point of tin"),
                                ("Zn", "Freezing point of zinc"),
                                ("Al", "Freezing point of aluminium"),
                                ("Ag", "Freezing point of silver"),
                            ],
                            help_text="Leave blank for a range.",
                            max_length=5,
                            verbose_name="fixed point",
                        ),
                    ),
                    ("lower_celsius", records.fields.DecimalText(blank=True, max_length=41, verbose_name="from")),
                    ("upper_celsius", records.fields.DecimalText(blank=True, max_length=41, verbose_name="to")),
                    ("cmc", records.fields.DecimalText(max_length=41, verbose_name="CMC (k = 2)")),
                    (
                        "cmc_per_degree",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a CMC of the form a + b·|t|, this is b.",
                            max_length=41,
                            verbose_name="plus, per degree",
                        ),
                    ),
                    ("valid_from", models.DateField(blank=True, null=True, verbose_name="valid from")),
                    (
                        "valid_until",
                        models.DateField(
                            blank=True,
                            help_text="Set this when the line leaves the scope.",
                            null=True,
                            verbose_name="valid until",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "line of the scope",
                    "verbose_name_plural": "accredited scope",
                    "ordering": ["id"],
                },
            ),
            migrations.CreateModel(
                name="SealKey",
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
                    ("subject", models.CharField(max_length=500, verbose_name="issued to")),
                    ("issuer", models.CharField(max_length=500, verbose_name="issued by")),
                    ("fingerprint", models.CharField(max_length=64, verbose_name="SHA-256 fingerprint")),
                    ("valid_until", models.DateTimeField(verbose_name="valid until")),
                    ("is_provisional", models.BooleanField(default=False, verbose_name="made at set-up")),
                    ("chain", models.TextField(editable=False)),
                ],
                options={
                    "verbose_name": "sealing key",
                    "verbose_name_plural": "sealing keys",
                    "ordering": ["-id"],
                },
            ),
            migrations.CreateModel(
                name="Authorisation",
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
                    ("acts", records.fields.ChoicesField(default=list, verbose_name="authorised to")),
                    ("procedure_code", models.CharField(blank=True, max_length=50, verbose_name="procedure")),
                    ("valid_from", models.DateField(verbose_name="valid from")),
                    (
                        "valid_until",
                        models.DateField(
                            blank=True, help_text="Set this to end it.", null=True, verbose_name="valid until"
                        ),
                    ),
                    (
                        "evidence",
                        models.TextField(
                            help_text="Training, supervised work, intercomparisons. Files can be attached once this is saved.",
                            max_length=3000,
                            verbose_name="evidence of competence",
                        ),
                    ),
                    (
                        "granted_by",
                        models.ForeignKey(
                            editable=False,
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="granted by",
                        ),
                    ),
                    (
                        "person",
                        models.ForeignKey(
                            on_delete=django.db.models.deletion.PROTECT,
                            related_name="authorisations",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "authorisation",
                    "verbose_name_plural": "authorisations",
                    "ordering": ["-valid_from", "-id"],
                },
            ),
            migrations.CreateModel(
                name="Document",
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
                        "category",
                        models.CharField(
                            choices=[
                                ("manual", "Manual or policy"),
                                ("instruction", "Procedure or instruction"),
                                ("form", "Form"),
                                ("external", "Standard or other outside document"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "location",
                        models.CharField(
                            blank=True,
                            help_text="If it has no file here.",
                            max_length=300,
                            verbose_name="where it is kept",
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
                            to="laboratory.document",
                            verbose_name="replaces",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "document",
                    "verbose_name_plural": "documents",
                    "ordering": ["code", "-revision"],
                    "abstract": False,
                },
            ),
            migrations.CreateModel(
                name="HistoricalAuthorisation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("acts", records.fields.ChoicesField(default=list, verbose_name="authorised to")),
                    ("procedure_code", models.CharField(blank=True, max_length=50, verbose_name="procedure")),
                    ("valid_from", models.DateField(verbose_name="valid from")),
                    (
                        "valid_until",
                        models.DateField(
                            blank=True, help_text="Set this to end it.", null=True, verbose_name="valid until"
                        ),
                    ),
                    (
                        "evidence",
                        models.TextField(
                            help_text="Training, supervised work, intercomparisons. Files can be attached once this is saved.",
                            max_length=3000,
                            verbose_name="evidence of competence",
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
                        "granted_by",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            editable=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="granted by",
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
                        "person",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to=settings.AUTH_USER_MODEL,
                            verbose_name="person",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical authorisation",
                    "verbose_name_plural": "historical authorisations",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalDocument",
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
                        "category",
                        models.CharField(
                            choices=[
                                ("manual", "Manual or policy"),
                                ("instruction", "Procedure or instruction"),
                                ("form", "Form"),
                                ("external", "Standard or other outside document"),
                            ],
                            max_length=20,
                            verbose_name="kind",
                        ),
                    ),
                    (
                        "location",
                        models.CharField(
                            blank=True,
                            help_text="If it has no file here.",
                            max_length=300,
                            verbose_name="where it is kept",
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
                            to="laboratory.document",
                            verbose_name="replaces",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical document",
                    "verbose_name_plural": "historical documents",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalLaboratory",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("name", models.CharField(max_length=200, verbose_name="name")),
                    ("address", models.TextField(max_length=500, verbose_name="address")),
                    (
                        "country",
                        models.CharField(
                            blank=True,
                            help_text="Such as ES, for digital certificates. If blank, the time zone's.",
                            max_length=2,
                            verbose_name="country code",
                        ),
                    ),
                    ("phone", models.CharField(blank=True, max_length=50, verbose_name="telephone")),
                    ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                    (
                        "time_zone",
                        models.CharField(
                            choices=laboratory.models.laboratory.time_zones,
                            default="UTC",
                            help_text="Every date is a local date.",
                            max_length=60,
                            verbose_name="time zone",
                        ),
                    ),
                    (
                        "language",
                        models.CharField(
                            choices=[("en", "English"), ("es", "Español")],
                            default="en",
                            help_text="Proposed for new customers, and used for the laboratory's own certificates.",
                            max_length=5,
                            verbose_name="language",
                        ),
                    ),
                    (
                        "accreditation_body",
                        models.CharField(blank=True, max_length=100, verbose_name="accreditation body"),
                    ),
                    (
                        "accreditation_number",
                        models.CharField(
                            blank=True,
                            help_text="Without it, no certificate claims accreditation.",
                            max_length=50,
                            verbose_name="accreditation number",
                        ),
                    ),
                    (
                        "suspended_from",
                        models.DateField(
                            blank=True,
                            help_text="Nothing done or issued during a suspension carries the mark.",
                            null=True,
                            verbose_name="suspended from",
                        ),
                    ),
                    ("suspended_until", models.DateField(blank=True, null=True, verbose_name="suspended until")),
                    (
                        "number_pattern",
                        models.CharField(
                            default="C-{year}-{number:4}",
                            help_text="{number:4} is the count with four digits. With {year} or {yy}, it starts again each year.",
                            max_length=40,
                            verbose_name="pattern of certificates' numbers",
                        ),
                    ),
                    (
                        "wording",
                        records.fields.RowsField(
                            blank=True,
                            default=list,
                            help_text="Each takes the place of the standard statement. Without the Spanish, the English is printed.",
                            verbose_name="own wording",
                        ),
                    ),
                    (
                        "second_person_required",
                        models.BooleanField(
                            default=True,
                            help_text="A one-person laboratory may switch this off. That is recorded here and with each approval.",
                            verbose_name="a second person approves every job",
                        ),
                    ),
                    (
                        "rounding",
                        models.CharField(
                            choices=[("up", "Always up"), ("nearest", "To the nearest (EA-4/02)")],
                            default="up",
                            max_length=10,
                            verbose_name="rounding of U",
                        ),
                    ),
                    (
                        "uncertainty_factor",
                        records.fields.DecimalText(
                            default="1.5",
                            help_text="Against the item's earlier certificates. The customer must then be consulted.",
                            max_length=41,
                            verbose_name="hold a certificate whose U has grown by",
                        ),
                    ),
                    (
                        "participation_years",
                        models.PositiveSmallIntegerField(
                            default=4,
                            help_text="Within which each line of the scope must be covered.",
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(10),
                            ],
                            verbose_name="years between intercomparisons",
                        ),
                    ),
                    ("currency", models.CharField(default="EUR", max_length=10, verbose_name="currency")),
                    (
                        "offer_days",
                        models.PositiveSmallIntegerField(
                            default=30,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(730),
                            ],
                            verbose_name="days for which an offer holds",
                        ),
                    ),
                    (
                        "offer_terms",
                        models.TextField(blank=True, max_length=3000, verbose_name="terms printed on offers"),
                    ),
                    ("offer_terms_es", models.TextField(blank=True, max_length=3000, verbose_name="terms in Spanish")),
                    (
                        "second_factor_required",
                        models.BooleanField(default=False, verbose_name="the staff must sign in with a second factor"),
                    ),
                    (
                        "idle_minutes",
                        models.PositiveSmallIntegerField(
                            default=240,
                            validators=[
                                django.core.validators.MinValueValidator(5),
                                django.core.validators.MaxValueValidator(10080),
                            ],
                            verbose_name="minutes without use before signing out",
                        ),
                    ),
                    (
                        "audit_cycle_months",
                        models.PositiveSmallIntegerField(
                            default=12,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(60),
                            ],
                            verbose_name="months of an audit cycle",
                        ),
                    ),
                    (
                        "acknowledge_days",
                        models.PositiveSmallIntegerField(
                            default=3,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(60),
                            ],
                            verbose_name="days to acknowledge a complaint",
                        ),
                    ),
                    (
                        "reply_days",
                        models.PositiveSmallIntegerField(
                            default=30,
                            validators=[
                                django.core.validators.MinValueValidator(1),
                                django.core.validators.MaxValueValidator(365),
                            ],
                            verbose_name="days to answer a complaint",
                        ),
                    ),
                    (
                        "complaints_terms",
                        models.TextField(blank=True, max_length=3000, verbose_name="addition to the public procedure"),
                    ),
                    (
                        "complaints_terms_es",
                        models.TextField(blank=True, max_length=3000, verbose_name="addition in Spanish"),
                    ),
                    ("logo", models.CharField(blank=True, editable=False, max_length=64, verbose_name="logo")),
                    (
                        "accreditation_mark",
                        models.CharField(blank=True, editable=False, max_length=64, verbose_name="accreditation mark"),
                    ),
                    ("is_demo", models.BooleanField(default=False, editable=False)),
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
                    "verbose_name": "historical laboratory",
                    "verbose_name_plural": "historical laboratories",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalOrganisation",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                    ("address", models.TextField(max_length=500, verbose_name="address")),
                    ("tax_number", models.CharField(blank=True, max_length=50, verbose_name="tax number")),
                    ("contact_name", models.CharField(blank=True, max_length=200, verbose_name="contact")),
                    ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                    ("phone", models.CharField(blank=True, max_length=50, verbose_name="telephone")),
                    (
                        "language",
                        models.CharField(
                            choices=[("en", "English"), ("es", "Español")],
                            default="en",
                            max_length=5,
                            verbose_name="language of its documents",
                        ),
                    ),
                    ("is_bilingual", models.BooleanField(default=False, verbose_name="certificates in both languages")),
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
                    "verbose_name": "historical customer",
                    "verbose_name_plural": "historical customers",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalScopeEntry",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "item_kind",
                        models.CharField(
                            choices=[
                                ("any", "Every kind of thermometer"),
                                ("prt", "Platinum resistance thermometers"),
                                ("direct_reading", "Direct-reading thermometers"),
                            ],
                            default="any",
                            max_length=20,
                            verbose_name="applies to",
                        ),
                    ),
                    (
                        "fixed_point",
                        models.CharField(
                            blank=True,
                            choices=[
                                ("TPW", "Triple point of water"),
                                ("ice", "Ice point"),
                                ("Ar", "Triple point of argon"),
                                ("Hg", "Triple point of mercury"),
                                ("Ga", "Melting point of gallium"),
                                ("In", "Freezing point of indium"),
                                ("Sn", "Freezing point of tin"),
                                ("Zn", "Freezing point of zinc"),
                                ("Al", "Freezing point of aluminium"),
                                ("Ag", "Freezing point of silver"),
                            ],
                            help_text="Leave blank for a range.",
                            max_length=5,
                            verbose_name="fixed point",
                        ),
                    ),
                    ("lower_celsius", records.fields.DecimalText(blank=True, max_length=41, verbose_name="from")),
                    ("upper_celsius", records.fields.DecimalText(blank=True, max_length=41, verbose_name="to")),
                    ("cmc", records.fields.DecimalText(max_length=41, verbose_name="CMC (k = 2)")),
                    (
                        "cmc_per_degree",
                        records.fields.DecimalText(
                            blank=True,
                            help_text="For a CMC of the form a + b·|t|, this is b.",
                            max_length=41,
                            verbose_name="plus, per degree",
                        ),
                    ),
                    ("valid_from", models.DateField(blank=True, null=True, verbose_name="valid from")),
                    (
                        "valid_until",
                        models.DateField(
                            blank=True,
                            help_text="Set this when the line leaves the scope.",
                            null=True,
                            verbose_name="valid until",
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
                    "verbose_name": "historical line of the scope",
                    "verbose_name_plural": "historical accredited scope",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalSealKey",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    ("subject", models.CharField(max_length=500, verbose_name="issued to")),
                    ("issuer", models.CharField(max_length=500, verbose_name="issued by")),
                    ("fingerprint", models.CharField(max_length=64, verbose_name="SHA-256 fingerprint")),
                    ("valid_until", models.DateTimeField(verbose_name="valid until")),
                    ("is_provisional", models.BooleanField(default=False, verbose_name="made at set-up")),
                    ("chain", models.TextField(editable=False)),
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
                    "verbose_name": "historical sealing key",
                    "verbose_name_plural": "historical sealing keys",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.CreateModel(
                name="HistoricalUser",
                fields=[
                    ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                    ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="version")),
                    (
                        "created_at",
                        models.DateTimeField(default=records.clock.now, editable=False, verbose_name="created"),
                    ),
                    (
                        "username",
                        models.CharField(
                            db_index=True,
                            max_length=150,
                            validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                            verbose_name="user name",
                        ),
                    ),
                    ("name", models.CharField(max_length=200, verbose_name="full name")),
                    (
                        "job_title",
                        models.CharField(
                            blank=True,
                            help_text="Printed under a signatory's name.",
                            max_length=100,
                            verbose_name="job title",
                        ),
                    ),
                    ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                    ("roles", records.fields.ChoicesField(default=list, verbose_name="roles")),
                    (
                        "language",
                        models.CharField(
                            blank=True,
                            choices=[("en", "English"), ("es", "Español")],
                            help_text="If blank, the browser's.",
                            max_length=5,
                            verbose_name="language",
                        ),
                    ),
                    ("is_active", models.BooleanField(default=True, verbose_name="may sign in")),
                    (
                        "access_until",
                        models.DateField(
                            blank=True,
                            help_text="An outside assessor reads all, and changes nothing.",
                            null=True,
                            verbose_name="last day of access",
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
                        "organisation",
                        models.ForeignKey(
                            blank=True,
                            db_constraint=False,
                            help_text="Only for customers and participants, who see nothing of other organisations.",
                            null=True,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="laboratory.organisation",
                            verbose_name="organisation",
                        ),
                    ),
                ],
                options={
                    "verbose_name": "historical person",
                    "verbose_name_plural": "historical people",
                    "ordering": ("-history_date", "-history_id"),
                    "get_latest_by": ("history_date", "history_id"),
                },
                bases=(simple_history.models.HistoricalChanges, models.Model),
            ),
            migrations.AddField(
                model_name="user",
                name="organisation",
                field=models.ForeignKey(
                    blank=True,
                    help_text="Only for customers and participants, who see nothing of other organisations.",
                    null=True,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="people",
                    to="laboratory.organisation",
                    verbose_name="organisation",
                ),
            ),
        )
    ]
