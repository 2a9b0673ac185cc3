"""Where each released module (`a.b`) or name (`a.b:c`) is now. A module takes its names and submodules along."""

FORMER_NAMES = {
    "audits.confidentiality:hang_veils": "audits.confidentiality:restrict_access",
    "calibration.services.hindsight": "calibration.services.technical_records",
    "calibration.services.hindsight:Hindsight": "calibration.services.technical_records:TechnicalRecords",
    "calibration.services.reservations": "calibration.services.consultations",
    "complaints.services.investigation.ranking:source_name": "complaints.presentation.sources:source_name",
    "laboratory.services.hindsight": "laboratory.services.authorisation_evidence",
    "lims.alive": "lims.health_check",
    "proficiency.blinding:hang_veils": "proficiency.blinding:restrict_access",
    "proficiency.services.route": "proficiency.route",
    "proficiency.services.telling": "proficiency.services.notices",
    "records.models.base:veils": "records.models.base:access_restrictions",
    "ui.views.notices:NoticeSerializer": "ui.api.notices:NoticeSerializer",
    "ui.views.notices:NoticeViewSet": "ui.api.notices:NoticeViewSet",
    "ui.views.notices:NoticesReadSerializer": "ui.api.notices:NoticesReadSerializer",
    "ui.views.once": "ui.views.idempotency",
}
