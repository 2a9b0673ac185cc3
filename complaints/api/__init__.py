from rest_framework.routers import SimpleRouter

from complaints.api import cases, complaints, feedback

router = SimpleRouter()
router.register("complaints", complaints.ComplaintViewSet, "complaint")
router.register("feedback", feedback.FeedbackViewSet, "feedback")
router.register("letters", complaints.LetterViewSet, "letter")
router.register("nonconformities", cases.NonconformityViewSet, "nonconformity")
router.register("holds", cases.HoldViewSet, "hold")
router.register("impacts", cases.ImpactViewSet, "impact")
router.register("actions", cases.ActionViewSet, "action")
router.register("risks", cases.RiskViewSet, "risk")
