from django.db import migrations, models

import laboratory.models.scope


class Migration(migrations.Migration):
    dependencies = [
        ("laboratory", "0003_provisional_password"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalorganisation",
            name="temperature_unit",
            field=models.CharField(
                blank=True,
                choices=[("", "°C"), ("fahrenheit", "°F"), ("kelvin", "K")],
                help_text="An item whose display is in °F or K keeps that unit.",
                max_length=10,
                verbose_name="unit of its certificates",
            ),
        ),
        migrations.AddField(
            model_name="organisation",
            name="temperature_unit",
            field=models.CharField(
                blank=True,
                choices=[("", "°C"), ("fahrenheit", "°F"), ("kelvin", "K")],
                help_text="An item whose display is in °F or K keeps that unit.",
                max_length=10,
                verbose_name="unit of its certificates",
            ),
        ),
        migrations.AlterField(
            model_name="historicalscopeentry",
            name="item_kind",
            field=models.CharField(
                choices=laboratory.models.scope.scope_item_choices,
                default="any",
                max_length=20,
                verbose_name="applies to",
            ),
        ),
        migrations.AlterField(
            model_name="scopeentry",
            name="item_kind",
            field=models.CharField(
                choices=laboratory.models.scope.scope_item_choices,
                default="any",
                max_length=20,
                verbose_name="applies to",
            ),
        ),
    ]
