from rest_framework.routers import SimpleRouter

from calibration.api.views import CertificateViewSet, JobViewSet, ProcedureViewSet

router = SimpleRouter()
router.register("procedures", ProcedureViewSet, "procedure")
router.register("jobs", JobViewSet, "job")
router.register("certificates", CertificateViewSet, "certificate")
