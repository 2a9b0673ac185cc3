import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0007_suppliers"),
        ("proficiency", "0005_labels"),
    ]

    operations = [
        migrations.AddField(
            model_name="externalround",
            name="supplier",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="instruments.supplier",
                verbose_name="supplier",
            ),
        ),
        migrations.AddField(
            model_name="historicalexternalround",
            name="supplier",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="instruments.supplier",
                verbose_name="supplier",
            ),
        ),
        migrations.AddField(
            model_name="historicalreference",
            name="supplier",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="instruments.supplier",
                verbose_name="supplier",
            ),
        ),
        migrations.AddField(
            model_name="reference",
            name="supplier",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="instruments.supplier",
                verbose_name="supplier",
            ),
        ),
    ]
