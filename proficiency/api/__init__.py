from rest_framework.routers import SimpleRouter

from proficiency.api import external, participants, parts, rounds

router = SimpleRouter()
router.register("rounds", rounds.RoundViewSet, "round")
router.register("travelling-standards", parts.StandardViewSet, "standard")
router.register("reference-measurements", parts.ReferenceViewSet, "reference")
router.register("loops", parts.LoopViewSet, "loop")
router.register("halts", parts.HaltViewSet, "halt")
router.register("exclusions", parts.ExclusionViewSet, "exclusion")
router.register("round-documents", parts.RoundDocumentViewSet, "rounddocument")
router.register("participants", participants.ParticipantViewSet, "participant")
router.register("hand-overs", participants.HandoverViewSet, "handover")
router.register("submissions", participants.SubmissionViewSet, "submission")
router.register("remarks", participants.RemarkViewSet, "remark")
router.register("own-participation", external.ExternalRoundViewSet, "externalround")
