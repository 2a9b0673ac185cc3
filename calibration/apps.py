from django.apps import AppConfig
from django.db.models.signals import post_save


class CalibrationConfig(AppConfig):
    name = "calibration"

    def ready(self) -> None:
        from calibration.services.procedures import draft_first_procedure, draft_for_the_kind, procedure_codes
        from calibration.services.requirements import cite_evidence
        from calibration.services.rooms.feeding import correct_again
        from calibration.services.runs import RUNS_AS_RECORDS
        from instruments.models import Calibration, Instrument
        from laboratory.services.authorisations import on_grant, procedure_sources
        from laboratory.services.founding import laboratory_founded
        from records.upgrades import upgrades

        laboratory_founded.connect(draft_first_procedure)
        procedure_sources.append(procedure_codes)
        on_grant.append(cite_evidence)
        post_save.connect(draft_for_the_kind, Instrument)
        post_save.connect(correct_again, Calibration)
        upgrades.append(RUNS_AS_RECORDS)
