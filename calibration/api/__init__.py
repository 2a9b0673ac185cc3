from rest_framework.routers import SimpleRouter

from calibration.api import competence, prices, requests, rooms, runs, subcontracts, views

router = SimpleRouter()
router.register("procedures", views.ProcedureViewSet, "procedure")
router.register("requests", requests.RequestViewSet, "request")
router.register("requested-items", requests.RequestItemViewSet, "requestitem")
router.register("subcontracts", subcontracts.SubcontractViewSet, "subcontract")
router.register("offers", requests.OfferViewSet, "offer")
router.register("prices", prices.PriceViewSet, "price")
router.register("accounts-exports", prices.AccountsExportViewSet, "accountsexport")
router.register("jobs", views.JobViewSet, "job")
router.register("runs", runs.RunViewSet, "run")
router.register("rooms", rooms.RoomViewSet, "room")
router.register("excursion-evaluations", rooms.ExcursionEvaluationViewSet, "excursionevaluation")
router.register("trips", views.TripViewSet, "trip")
router.register("certificates", views.CertificateViewSet, "certificate")
router.register("monte-carlo-checks", views.MonteCarloCheckViewSet, "montecarlocheck")
router.register("test-reports", views.ItemTestReportViewSet, "itemtestreport")
router.register("test-results", views.ItemTestViewSet, "itemtest")
router.registry.extend(competence.router.registry)
