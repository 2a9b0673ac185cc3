from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0004_kinds_channels_and_runs"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalroutine",
            name="salt",
            field=models.CharField(
                blank=True,
                choices=[
                    ("CsF", "CsF"),
                    ("LiBr", "LiBr"),
                    ("LiCl", "LiCl"),
                    ("CH3COOK", "CH₃COOK"),
                    ("MgCl2", "MgCl₂"),
                    ("K2CO3", "K₂CO₃"),
                    ("NaBr", "NaBr"),
                    ("KI", "KI"),
                    ("NaCl", "NaCl"),
                    ("KCl", "KCl"),
                    ("K2SO4", "K₂SO₄"),
                ],
                help_text="The reference value then comes from OIML R 121, for the temperature.",
                max_length=10,
                verbose_name="over a saturated salt",
            ),
        ),
        migrations.AddField(
            model_name="routine",
            name="salt",
            field=models.CharField(
                blank=True,
                choices=[
                    ("CsF", "CsF"),
                    ("LiBr", "LiBr"),
                    ("LiCl", "LiCl"),
                    ("CH3COOK", "CH₃COOK"),
                    ("MgCl2", "MgCl₂"),
                    ("K2CO3", "K₂CO₃"),
                    ("NaBr", "NaBr"),
                    ("KI", "KI"),
                    ("NaCl", "NaCl"),
                    ("KCl", "KCl"),
                    ("K2SO4", "K₂SO₄"),
                ],
                help_text="The reference value then comes from OIML R 121, for the temperature.",
                max_length=10,
                verbose_name="over a saturated salt",
            ),
        ),
        migrations.AlterField(
            model_name="historicalroutine",
            name="unit",
            field=models.CharField(
                blank=True,
                choices=[
                    ("ratio", "Bridge ratio (Ω/Ω)"),
                    ("ohm", "Resistance (Ω)"),
                    ("celsius", "Temperature (°C)"),
                    ("kilohm", "Resistance (kΩ)"),
                    ("microvolt", "Voltage (µV)"),
                    ("millivolt", "Voltage (mV)"),
                    ("volt", "Voltage (V)"),
                    ("milliamp", "Current (mA)"),
                    ("percent_rh", "Relative humidity (%rh)"),
                ],
                max_length=10,
                verbose_name="quantity",
            ),
        ),
        migrations.AlterField(
            model_name="routine",
            name="unit",
            field=models.CharField(
                blank=True,
                choices=[
                    ("ratio", "Bridge ratio (Ω/Ω)"),
                    ("ohm", "Resistance (Ω)"),
                    ("celsius", "Temperature (°C)"),
                    ("kilohm", "Resistance (kΩ)"),
                    ("microvolt", "Voltage (µV)"),
                    ("millivolt", "Voltage (mV)"),
                    ("volt", "Voltage (V)"),
                    ("milliamp", "Current (mA)"),
                    ("percent_rh", "Relative humidity (%rh)"),
                ],
                max_length=10,
                verbose_name="quantity",
            ),
        ),
    ]
