from django.db import migrations, models

import laboratory.models.scope


class Migration(migrations.Migration):
    dependencies = [
        ("proficiency", "0002_uncovering_and_set_loops"),
    ]

    operations = [
        migrations.AlterField(
            model_name="externalround",
            name="item_kind",
            field=models.CharField(
                choices=laboratory.models.scope.scope_item_choices,
                default="any",
                max_length=20,
                verbose_name="applies to",
            ),
        ),
        migrations.AlterField(
            model_name="historicalexternalround",
            name="item_kind",
            field=models.CharField(
                choices=laboratory.models.scope.scope_item_choices,
                default="any",
                max_length=20,
                verbose_name="applies to",
            ),
        ),
    ]
