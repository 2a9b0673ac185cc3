import django.core.validators
from django.db import migrations, models

import laboratory.models.laboratory
import records.fields
from records.migrating import Relabelled


class Migration(migrations.Migration):
    dependencies = [
        ("laboratory", "0006_humidity"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicallaboratory",
            name="decision_rule",
            field=models.CharField(
                blank=True,
                choices=laboratory.models.laboratory.decision_rule_choices,
                help_text="Proposed whenever a request or a job has a specification. Each can choose another.",
                max_length=20,
                verbose_name="default decision rule",
            ),
        ),
        migrations.AddField(
            model_name="laboratory",
            name="decision_rule",
            field=models.CharField(
                blank=True,
                choices=laboratory.models.laboratory.decision_rule_choices,
                help_text="Proposed whenever a request or a job has a specification. Each can choose another.",
                max_length=20,
                verbose_name="default decision rule",
            ),
        ),
        Relabelled(
            migrations.AlterField(
                model_name="document",
                name="location",
                field=models.CharField(
                    blank=True,
                    help_text="Where it is kept, if it has no file here.",
                    max_length=300,
                    verbose_name="location",
                ),
            ),
            migrations.AlterField(
                model_name="historicaldocument",
                name="location",
                field=models.CharField(
                    blank=True,
                    help_text="Where it is kept, if it has no file here.",
                    max_length=300,
                    verbose_name="location",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="acknowledge_days",
                field=models.PositiveSmallIntegerField(
                    default=3,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(60),
                    ],
                    verbose_name="acknowledgement deadline, in days",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="audit_cycle_months",
                field=models.PositiveSmallIntegerField(
                    default=12,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(60),
                    ],
                    verbose_name="audit cycle, in months",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="complaints_terms",
                field=models.TextField(blank=True, max_length=3000, verbose_name="supplement to the public procedure"),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="complaints_terms_es",
                field=models.TextField(blank=True, max_length=3000, verbose_name="supplement in Spanish"),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="idle_minutes",
                field=models.PositiveSmallIntegerField(
                    default=240,
                    validators=[
                        django.core.validators.MinValueValidator(5),
                        django.core.validators.MaxValueValidator(10080),
                    ],
                    verbose_name="session timeout, in minutes",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="number_pattern",
                field=models.CharField(
                    default="C-{year}-{number:4}",
                    help_text="{number:4} is the count with four digits. With {year} or {yy}, it starts again each year.",
                    max_length=40,
                    verbose_name="format of certificate numbers",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="offer_days",
                field=models.PositiveSmallIntegerField(
                    default=30,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(730),
                    ],
                    verbose_name="validity of offers, in days",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="participation_years",
                field=models.PositiveSmallIntegerField(
                    default=4,
                    help_text="Within which each line of the scope must be covered.",
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(10),
                    ],
                    verbose_name="intercomparison interval, in years",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="reply_days",
                field=models.PositiveSmallIntegerField(
                    default=30,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(365),
                    ],
                    verbose_name="reply deadline, in days",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="uncertainty_factor",
                field=records.fields.DecimalText(
                    default="1.5",
                    help_text="Against the item's earlier certificates. Beyond it, the customer must be consulted.",
                    max_length=41,
                    verbose_name="limit on the growth of U",
                ),
            ),
            migrations.AlterField(
                model_name="historicallaboratory",
                name="wording",
                field=records.fields.RowsField(
                    blank=True,
                    default=list,
                    help_text="Each takes the place of the standard statement. Without the Spanish, the English is printed.",
                    verbose_name="custom statements",
                ),
            ),
            migrations.AlterField(
                model_name="historicalorganisation",
                name="language",
                field=models.CharField(
                    choices=[("en", "English"), ("es", "Español")],
                    default="en",
                    max_length=5,
                    verbose_name="language of documents",
                ),
            ),
            migrations.AlterField(
                model_name="historicalorganisation",
                name="temperature_unit",
                field=models.CharField(
                    blank=True,
                    choices=[("", "°C"), ("fahrenheit", "°F"), ("kelvin", "K")],
                    help_text="An item whose display is in °F or K keeps that unit.",
                    max_length=10,
                    verbose_name="unit on certificates",
                ),
            ),
            migrations.AlterField(
                model_name="historicalscopeentry",
                name="air_lower",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="lowest air temperature"),
            ),
            migrations.AlterField(
                model_name="historicalscopeentry",
                name="air_upper",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, at any temperature of the air.",
                    max_length=41,
                    verbose_name="highest air temperature",
                ),
            ),
            migrations.AlterField(
                model_name="historicalscopeentry",
                name="cmc_per_degree",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="For a CMC of the form a + b·|t|, this is b.",
                    max_length=41,
                    verbose_name="proportional term",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="acknowledge_days",
                field=models.PositiveSmallIntegerField(
                    default=3,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(60),
                    ],
                    verbose_name="acknowledgement deadline, in days",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="audit_cycle_months",
                field=models.PositiveSmallIntegerField(
                    default=12,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(60),
                    ],
                    verbose_name="audit cycle, in months",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="complaints_terms",
                field=models.TextField(blank=True, max_length=3000, verbose_name="supplement to the public procedure"),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="complaints_terms_es",
                field=models.TextField(blank=True, max_length=3000, verbose_name="supplement in Spanish"),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="idle_minutes",
                field=models.PositiveSmallIntegerField(
                    default=240,
                    validators=[
                        django.core.validators.MinValueValidator(5),
                        django.core.validators.MaxValueValidator(10080),
                    ],
                    verbose_name="session timeout, in minutes",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="number_pattern",
                field=models.CharField(
                    default="C-{year}-{number:4}",
                    help_text="{number:4} is the count with four digits. With {year} or {yy}, it starts again each year.",
                    max_length=40,
                    verbose_name="format of certificate numbers",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="offer_days",
                field=models.PositiveSmallIntegerField(
                    default=30,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(730),
                    ],
                    verbose_name="validity of offers, in days",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="participation_years",
                field=models.PositiveSmallIntegerField(
                    default=4,
                    help_text="Within which each line of the scope must be covered.",
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(10),
                    ],
                    verbose_name="intercomparison interval, in years",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="reply_days",
                field=models.PositiveSmallIntegerField(
                    default=30,
                    validators=[
                        django.core.validators.MinValueValidator(1),
                        django.core.validators.MaxValueValidator(365),
                    ],
                    verbose_name="reply deadline, in days",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="uncertainty_factor",
                field=records.fields.DecimalText(
                    default="1.5",
                    help_text="Against the item's earlier certificates. Beyond it, the customer must be consulted.",
                    max_length=41,
                    verbose_name="limit on the growth of U",
                ),
            ),
            migrations.AlterField(
                model_name="laboratory",
                name="wording",
                field=records.fields.RowsField(
                    blank=True,
                    default=list,
                    help_text="Each takes the place of the standard statement. Without the Spanish, the English is printed.",
                    verbose_name="custom statements",
                ),
            ),
            migrations.AlterField(
                model_name="organisation",
                name="language",
                field=models.CharField(
                    choices=[("en", "English"), ("es", "Español")],
                    default="en",
                    max_length=5,
                    verbose_name="language of documents",
                ),
            ),
            migrations.AlterField(
                model_name="organisation",
                name="temperature_unit",
                field=models.CharField(
                    blank=True,
                    choices=[("", "°C"), ("fahrenheit", "°F"), ("kelvin", "K")],
                    help_text="An item whose display is in °F or K keeps that unit.",
                    max_length=10,
                    verbose_name="unit on certificates",
                ),
            ),
            migrations.AlterField(
                model_name="scopeentry",
                name="air_lower",
                field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="lowest air temperature"),
            ),
            migrations.AlterField(
                model_name="scopeentry",
                name="air_upper",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="If blank, at any temperature of the air.",
                    max_length=41,
                    verbose_name="highest air temperature",
                ),
            ),
            migrations.AlterField(
                model_name="scopeentry",
                name="cmc_per_degree",
                field=records.fields.DecimalText(
                    blank=True,
                    help_text="For a CMC of the form a + b·|t|, this is b.",
                    max_length=41,
                    verbose_name="proportional term",
                ),
            ),
        ),
    ]
