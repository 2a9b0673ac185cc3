from rest_framework.routers import SimpleRouter

from instruments.api import equipment, suppliers, upkeep

router = SimpleRouter()
router.register("instruments", equipment.InstrumentViewSet, "instrument")
router.register("calibrations", equipment.CalibrationViewSet, "calibration")
router.register("past-results", equipment.PastResultViewSet, "pastresult")
router.register("studies", equipment.StudyViewSet, "study")
router.register("routines", upkeep.RoutineViewSet, "routine")
router.register("checks", upkeep.CheckViewSet, "check")
router.register("water-point-updates", upkeep.WaterPointUpdateViewSet, "waterpointupdate")
router.register("log-entries", upkeep.LogEntryViewSet, "logentry")
router.register("plan", upkeep.PlanViewSet, "plan")
router.register("suppliers", suppliers.SupplierViewSet, "supplier")
router.register("supplier-evaluations", suppliers.SupplierEvaluationViewSet, "supplierevaluation")
router.register("supplier-orders", suppliers.SupplierOrderViewSet, "supplierorder")
