import django_fsm
from django.db import migrations, models

import records.fields
from records.migrating import Relabelled


class Migration(migrations.Migration):
    dependencies = [
        ("complaints", "0003_kinds_channels_and_runs"),
    ]

    operations = [
        Relabelled(
            migrations.AlterField(
                model_name="action",
                name="criterion",
                field=models.TextField(blank=True, max_length=2000, verbose_name="effectiveness criterion"),
            ),
            migrations.AlterField(
                model_name="action",
                name="plan",
                field=models.TextField(blank=True, max_length=3000, verbose_name="planned action"),
            ),
            migrations.AlterField(
                model_name="complaint",
                name="outside_reviewer",
                field=models.CharField(blank=True, max_length=200, verbose_name="external reviewer"),
            ),
            migrations.AlterField(
                model_name="complaint",
                name="required_U",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If the complaint is about the uncertainty.",
                    max_length=41,
                    verbose_name="target uncertainty",
                ),
            ),
            migrations.AlterField(
                model_name="historicalaction",
                name="criterion",
                field=models.TextField(blank=True, max_length=2000, verbose_name="effectiveness criterion"),
            ),
            migrations.AlterField(
                model_name="historicalaction",
                name="plan",
                field=models.TextField(blank=True, max_length=3000, verbose_name="planned action"),
            ),
            migrations.AlterField(
                model_name="historicalcomplaint",
                name="outside_reviewer",
                field=models.CharField(blank=True, max_length=200, verbose_name="external reviewer"),
            ),
            migrations.AlterField(
                model_name="historicalcomplaint",
                name="required_U",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If the complaint is about the uncertainty.",
                    max_length=41,
                    verbose_name="target uncertainty",
                ),
            ),
            migrations.AlterField(
                model_name="historicalnonconformity",
                name="state",
                field=django_fsm.FSMField(
                    choices=[("open", "Under evaluation"), ("evaluated", "Under correction"), ("closed", "Closure")],
                    db_index=True,
                    default="open",
                    max_length=50,
                    verbose_name="stage",
                ),
            ),
            migrations.AlterField(
                model_name="historicalrisk",
                name="treatment",
                field=models.TextField(
                    blank=True, help_text="Or why it is accepted as it is.", max_length=3000, verbose_name="treatment"
                ),
            ),
            migrations.AlterField(
                model_name="nonconformity",
                name="state",
                field=django_fsm.FSMField(
                    choices=[("open", "Under evaluation"), ("evaluated", "Under correction"), ("closed", "Closure")],
                    db_index=True,
                    default="open",
                    max_length=50,
                    verbose_name="stage",
                ),
            ),
            migrations.AlterField(
                model_name="risk",
                name="treatment",
                field=models.TextField(
                    blank=True, help_text="Or why it is accepted as it is.", max_length=3000, verbose_name="treatment"
                ),
            ),
        ),
    ]
