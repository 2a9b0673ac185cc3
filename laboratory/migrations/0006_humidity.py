from django.db import migrations

import records.fields


class Migration(migrations.Migration):
    dependencies = [
        ("laboratory", "0005_sources_as_items"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalscopeentry",
            name="air_lower",
            field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="in air from"),
        ),
        migrations.AddField(
            model_name="historicalscopeentry",
            name="air_upper",
            field=records.fields.DecimalText(
                blank=True,
                help_text="If blank, at any temperature of the air.",
                max_length=41,
                verbose_name="in air up to",
            ),
        ),
        migrations.AddField(
            model_name="scopeentry",
            name="air_lower",
            field=records.fields.DecimalText(blank=True, max_length=41, verbose_name="in air from"),
        ),
        migrations.AddField(
            model_name="scopeentry",
            name="air_upper",
            field=records.fields.DecimalText(
                blank=True,
                help_text="If blank, at any temperature of the air.",
                max_length=41,
                verbose_name="in air up to",
            ),
        ),
    ]
