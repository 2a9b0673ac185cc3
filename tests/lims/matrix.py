"""Who may use each route."""

from functools import cache

MEMBERS = {"admin", "technician", "signatory", "quality", "coordinator", "auditor"}
STAFF, AUDITORS = MEMBERS | {"assessor"}, {"quality", "auditor"}
# `customer` owns the records that are asked for; `customer2` is another customer.
SIGNED_IN = STAFF | {"customer", "customer2", "participant"}
CUSTOMERS = {"customer", "customer2"}
REVIEWERS = {"technician", "signatory", "quality"}
EVERYONE = SIGNED_IN | {"anonymous"}
MANAGERS = {"admin", "quality"}
ORGANISERS = STAFF - {"technician"}
# `participant` takes part in the round that is asked for. The technician does not.
IN_THE_ROUND, ACTING = ORGANISERS | {"participant"}, {"coordinator", "participant"}
HANDLERS = MEMBERS - {"technician", "auditor"}

WRITERS = {
    "laboratory": MANAGERS,
    "scopeentry": MANAGERS,
    "organisation": MANAGERS | {"technician", "coordinator"},
    "user": {"admin"},
    "sealkey": MANAGERS,
    "instrument": MANAGERS | {"technician"},
    "item": MANAGERS | {"technician"},
    "calibration": MANAGERS | {"technician"},
    "procedure": MANAGERS | {"signatory"},
    "job": {"technician"},
    "run": {"technician"},
    "room": MANAGERS,
    "excursionevaluation": MANAGERS | {"signatory"},
    "price": MANAGERS | {"signatory"},
    "accountsexport": MANAGERS | REVIEWERS,
    "trip": MANAGERS | {"technician"},
    "certificate": {"signatory", "quality"},
    "study": MANAGERS | {"technician"},
    "itemtestreport": {"technician"},
    "itemtest": {"technician"},
    "montecarlocheck": MEMBERS,
    "validation": MANAGERS | {"auditor", "signatory"},
    "authorisation": MANAGERS,
    "requirement": MANAGERS,
    **dict.fromkeys(["training", "monitoring"], MANAGERS | {"signatory"}),
    "supervision": MANAGERS | REVIEWERS,
    **dict.fromkeys(["undertaking", "conflict"], MEMBERS),
    **dict.fromkeys(["acknowledgement", "citation"], frozenset()),
    "document": MANAGERS | {"signatory"},
    **dict.fromkeys(
        ["routine", "check", "logentry", "pastresult", "dataimport", "waterpointupdate"], MANAGERS | {"technician"}
    ),
    **dict.fromkeys(["request", "requestitem", "offer"], REVIEWERS),
    **dict.fromkeys(["supplier", "supplierevaluation"], MANAGERS | {"signatory"}),
    "supplierorder": MANAGERS | REVIEWERS,
    "subcontract": REVIEWERS,
    **dict.fromkeys(["methodvalidation", "cmcevidence", "replicate"], MANAGERS | {"signatory"}),
    "externalround": MANAGERS | {"signatory"},
    "complaint": MEMBERS - {"auditor"},
    **dict.fromkeys(["nonconformity", "action", "risk"], MEMBERS),
    **dict.fromkeys(["audit", "checklist", "answer", "finding", "verticalaudit", "sample"], AUDITORS),
    "review": MANAGERS | {"signatory"},
    **dict.fromkeys(["letter", "hold", "impact", "feedback"], HANDLERS),
}

# Route names, without `api:`: who may read, and who may write.
MATRIX = {
    "health sign-in first-run schema docs invitation plan-feed verify password-reset": (EVERYONE, EVERYONE),
    "demo-progress": (EVERYONE, EVERYONE),
    "user-reset-sign-in": ({"admin"},) * 2,
    "second-factor home sign-out account tokens api-root search notice-list notice-read portal-logo": (
        SIGNED_IN,
        SIGNED_IN,
    ),
    "attachment-download": (STAFF, STAFF),
    "work-progress certificate-detail certificate-pdf certificate-dcc certificate-label certificate-withdrawal "
    "withdrawal-pdf": (STAFF | {"customer"},) * 2,
    "certificate-recompute complaint-note action-fail": (MEMBERS, MEMBERS),
    "instrument-label item-label sealkey-download": (STAFF, STAFF),
    "certificate-amend": (REVIEWERS, REVIEWERS),
    "certificate-withdraw withdrawal-make-pdf": (WRITERS["certificate"],) * 2,
    "laboratory-preview": (STAFF, MANAGERS),
    "authorisation-several conflict-edit conflict-safeguard": (MANAGERS, MANAGERS),
    "api:conflict-detail": (STAFF, MANAGERS),
    "authorisation-practice monitoring-matrix undertaking-staff acknowledgement-unread": (STAFF, STAFF),
    "undertaking-sign document-acknowledge procedure-acknowledge supervision-countersign "
    "supervision-selected-countersign": (MEMBERS, MEMBERS),
    "document-require-reading document-waive-reading procedure-require-reading procedure-waive-reading": (
        {"signatory", "quality"},
    )
    * 2,
    "calibrated-equipment": (WRITERS["instrument"],) * 2,
    "laboratory-rules": (MANAGERS, MANAGERS),
    "laboratory-key": (WRITERS["sealkey"],) * 2,
    "api:sealkey-list": (STAFF, WRITERS["sealkey"]),
    "certificate-list": (STAFF | {"customer", "customer2"},) * 2,
    "certificate-make-pdf": ({"signatory", "quality", "technician"},) * 2,
    "job-calculate job-submit job-import job-columns job-plateaus job-suggested-points": ({"technician"},) * 2,
    "job-selected-submit job-selected-run job-selected-leave run-set-up run-join run-leave run-import run-matching "
    "run-plateaus": ({"technician"},) * 2,
    "job-selected-approve": ({"signatory"},) * 2,
    "job-selected-dispatch": (REVIEWERS, REVIEWERS),
    "job-selected-labels job-selected-download run-template": (STAFF, STAFF),
    "certificate-selected-labels certificate-selected-download": (STAFF | CUSTOMERS,) * 2,
    "work-count": (SIGNED_IN, SIGNED_IN),
    "job-monte-carlo": (MEMBERS, MEMBERS),
    "job-resistance-table itemtestreport-draft itemtestreport-pdf validation-pdf": (STAFF, STAFF),
    "calculator-read calculator-convert calculator-fit calculator-humidity calculator-budget": (STAFF, STAFF),
    "itemtestreport-make-pdf": ({"signatory", "technician"},) * 2,
    "validation-make-pdf": (WRITERS["validation"],) * 2,
    # The portal. `api:` marks a route whose rule differs from its page's.
    "item-list offer-list request-list": (STAFF | CUSTOMERS,) * 2,
    "item-detail offer-detail offer-pdf request-detail requestitem-photograph instrument-results": (
        STAFF | {"customer"},
    )
    * 2,
    "api:instrument-list": (STAFF | CUSTOMERS, WRITERS["instrument"]),
    "api:instrument-detail": (STAFF | {"customer"}, WRITERS["instrument"]),
    "api:request-list api:requestitem-list": (STAFF | CUSTOMERS, REVIEWERS | CUSTOMERS),
    "api:request-detail api:requestitem-detail": (STAFF | {"customer"}, REVIEWERS | {"customer"}),
    "request-certificates": (STAFF | {"customer"},) * 2,
    "accountsexport-csv accountsexport-xlsx accountsexport-waiting": (STAFF, STAFF),
    "item-due": (STAFF | CUSTOMERS, REVIEWERS | CUSTOMERS),
    "item-due-date instrument-due-date": (WRITERS["instrument"] | {"customer"},) * 2,
    "waterpointupdate-confirm waterpointupdate-withdraw": (WRITERS["instrument"] | {"signatory"},) * 2,
    "item-channels": (WRITERS["item"],) * 2,
    "item-criteria instrument-criteria": (WRITERS["instrument"] | {"customer"},) * 2,
    "request-add": (REVIEWERS | CUSTOMERS,) * 2,
    "request-edit requestitem-add requestitem-edit request-cancel request-message": (REVIEWERS | {"customer"},) * 2,
    "request-accept request-decline": ({"customer"},) * 2,
    "request-offer request-withdraw-offer request-record-acceptance request-dispatch offer-make-pdf job-consult": (
        REVIEWERS,
    )
    * 2,
    "request-receive requestitem-receive request-walk-in job-take-terms job-start-again": ({"technician"},) * 2,
    "request-review job-hold certificate-traceability instrument-dependants instrument-drift calibration-findings "
    "plan-list plan-year authorisation-matrix document-file dataimport-template": (STAFF, STAFF),
    "organisation-invite": (WRITERS["organisation"],) * 2,
    "instrument-dcc instrument-dcc-figures certificate-adopt dataimport-import": (WRITERS["instrument"],) * 2,
    "calibration-confirm calibration-reject": (MANAGERS | REVIEWERS,) * 2,
    "calibration-queries study-queries": (MANAGERS | REVIEWERS,) * 2,
    "api:calibration-queries api:study-queries calibration-table": (STAFF, MANAGERS | REVIEWERS),
    "calibration-concede calibration-reopen calibration-extend": ({"quality"},) * 2,
    "document-approve document-withdraw document-review procedure-review": ({"signatory", "quality"},) * 2,
    "job-approve itemtestreport-approve": ({"signatory"},) * 2,
    "job-return": ({"signatory", "technician"},) * 2,
    "job-cancel itemtestreport-cancel": ({"technician", "quality"},) * 2,
    "job-series job-readings": (STAFF, {"technician"}),
    "job-draft job-result job-template": (STAFF, STAFF),
    "room-log room-csv": (STAFF, STAFF),
    "room-strike-out": (MANAGERS, MANAGERS),
    "room-import": (WRITERS["instrument"],) * 2,
    "room-readings": (STAFF, WRITERS["instrument"]),
    "api:job-conditions": (STAFF, {"technician"}),
    "job-conditions run-conditions": ({"technician"},) * 2,
    "trip-sign-in trip-close": (MANAGERS | {"technician"},) * 2,
    "study-approve procedure-approve procedure-withdraw": ({"signatory", "quality"},) * 2,
    "procedure-revise document-revise": (WRITERS["procedure"],) * 2,
    "instrument-take-out-of-service instrument-return-to-service instrument-retire": (WRITERS["instrument"],) * 2,
    # Suppliers. The subcontract that is asked for has been released.
    "supplier-performance": (STAFF, STAFF),
    "api:subcontract-list": (STAFF | CUSTOMERS, REVIEWERS),
    "api:subcontract-detail": (STAFF | {"customer"}, REVIEWERS),
    "subcontract-detail subcontract-file": (STAFF | {"customer"},) * 2,
    "subcontract-send subcontract-certificate subcontract-reject subcontract-cancel": (REVIEWERS,) * 2,
    "subcontract-release subcontract-withdraw subcontract-queries": ({"signatory", "quality"},) * 2,
    "api:subcontract-queries": (STAFF, {"signatory", "quality"}),
    "subcontract-open-job": ({"technician"},) * 2,
    "methodvalidation-conclude methodvalidation-cancel": ({"signatory", "quality"},) * 2,
    "methodvalidation-criteria cmcevidence-scope cmcevidence-schedule": (STAFF, STAFF),
    "replicate-score": (MANAGERS | REVIEWERS,) * 2,
    "replicate-score-again replicate-cancel": (WRITERS["replicate"],) * 2,
    # Intercomparisons.
    "calculator-score externalround-plan": (STAFF, STAFF),
    "round-list round-detail round-plan round-standard round-participants round-circulation round-scores "
    "round-preview round-printing round-history standard-history reference-history loop-history halt-history "
    "exclusion-history participant-history handover-history submission-history remark-history rounddocument-history "
    "loop-list loop-detail halt-list halt-detail": (ORGANISERS,) * 2,
    "api:round-list api:round-detail": (IN_THE_ROUND, {"coordinator"}),
    "standard-list standard-detail reference-list reference-detail exclusion-list exclusion-detail round-attachments "
    "standard-attachments reference-attachments loop-attachments halt-attachments exclusion-attachments "
    "participant-attachments handover-attachments submission-attachments remark-attachments "
    "rounddocument-attachments": (ORGANISERS, {"coordinator"}),
    "round-add round-edit round-cancel round-reopen-plan round-make-pdfs round-replan round-comments round-evaluate "
    "round-open-enrolment round-schedule round-start round-end-circulation round-close-results round-score "
    "round-close round-invite round-invite-list round-hand-over standard-add standard-edit standard-accept "
    "standard-use reference-add reference-edit loop-judge halt-decide exclusion-add exclusion-edit "
    "participant-reopen round-order round-judge-loops round-queries": ({"coordinator"},) * 2,
    "api:round-queries": (ORGANISERS, {"coordinator"}),
    "round-approve round-publish-draft round-publish-final round-amend round-uncover": (
        {"coordinator", "signatory", "quality"},
    )
    * 2,
    "remark-answer": (HANDLERS,) * 2,
    "participant-list handover-list submission-list remark-list rounddocument-list": (STAFF | {"participant"},) * 2,
    "participant-detail participant-dates participant-scores handover-photograph submission-detail "
    "submission-receipt submission-certificate remark-detail rounddocument-detail rounddocument-pdf": (IN_THE_ROUND,)
    * 2,
    "handover-edit": ({"coordinator"},) * 2,
    "handover-detail": (IN_THE_ROUND, {"coordinator"}),
    "api:participant-detail": (IN_THE_ROUND, ACTING),
    "participant-edit participant-enrol participant-leave participant-hand-over participant-results "
    "participant-submit participant-remark participant-undertake": (ACTING,) * 2,
    # Complaints, and what comes of them. The technician is in charge of the action, and of nothing else.
    "complaint-procedure": (EVERYONE, EVERYONE),
    "complaint-list letter-list": (SIGNED_IN, SIGNED_IN),
    "api:complaint-list": (SIGNED_IN, SIGNED_IN - {"auditor", "assessor"}),
    "complaint-add": (SIGNED_IN - {"auditor", "assessor"},) * 2,
    "complaint-detail letter-detail letter-pdf": (STAFF | {"customer"},) * 2,
    "api:complaint-detail": (STAFF | {"customer"}, HANDLERS),
    "api:nonconformity-detail api:risk-detail": (STAFF, HANDLERS),
    "api:action-detail": (STAFF, HANDLERS | {"technician"}),
    "api:hold-detail": (STAFF, MANAGERS),
    "hold-edit": (MANAGERS, MANAGERS),
    "feedback-list": (SIGNED_IN, SIGNED_IN),
    "api:feedback-list": (SIGNED_IN, SIGNED_IN - {"technician", "auditor", "assessor"}),
    "feedback-add": (HANDLERS | {"customer"},) * 2,
    "feedback-detail": (STAFF | {"customer"},) * 2,
    "feedback-decline feedback-invitation": (SIGNED_IN - STAFF,) * 2,
    "feedback-trends": (STAFF, STAFF),
    "feedback-follow-up feedback-complain feedback-void": (HANDLERS,) * 2,
    "complaint-message": ({"customer"},) * 2,
    "complaint-evidence complaint-involved impact-export impact-certificates action-similar risk-matrix": (
        STAFF,
        STAFF,
    ),
    "complaint-edit complaint-analysis-edit complaint-acknowledge complaint-confirm complaint-disclaim "
    "complaint-investigate complaint-propose complaint-approve complaint-outside-approval complaint-return "
    "complaint-reply complaint-verify complaint-close complaint-progress complaint-reopen letter-make-pdf "
    "nonconformity-edit nonconformity-evaluate nonconformity-close nonconformity-reopen hold-lift impact-notify "
    "impact-calculate action-cancel action-move-check risk-edit risk-close": (HANDLERS,) * 2,
    "impact-replace": ({"signatory", "quality"},) * 2,
    "action-edit action-start action-complete risk-review": (HANDLERS | {"technician"},) * 2,
    "action-verify": (HANDLERS | {"auditor"},) * 2,
    # Audits and oversight.
    "audit-programme audit-pdf verticalaudit-pdf verticalaudit-bundle review-pdf review-inputs": (STAFF, STAFF),
    "audit-checklist": (STAFF, AUDITORS),
    "audit-start audit-report audit-close audit-cancel audit-make-pdf finding-close verticalaudit-accept "
    "verticalaudit-make-pdf": (AUDITORS, AUDITORS),
    "review-approve review-make-pdf": (WRITERS["review"],) * 2,
    "readiness readiness-list": (ORGANISERS,) * 2,
    "readiness-verify": (MANAGERS | AUDITORS,) * 2,
    "failure-list failure-detail failure-history": (MANAGERS | {"auditor", "assessor"},) * 2,
    "api:failure-list api:failure-detail failure-attachments": (MANAGERS | {"auditor", "assessor"}, MANAGERS),
    "failure-add failure-edit failure-retry": (MANAGERS, MANAGERS),
    # Backups and retention.
    "backup-list backup-detail backup-history backupschedule-detail backupschedule-history erasure-list erasure-detail "
    "erasure-history retentionperiod-list retentionperiod-detail retentionperiod-history retentionperiod-past": (
        MANAGERS | {"auditor", "assessor"},
    )
    * 2,
    "api:backupschedule-list api:backupschedule-detail api:erasure-list api:retentionperiod-list "
    "api:retentionperiod-detail backup-attachments backupschedule-attachments erasure-attachments "
    "retentionperiod-attachments": (MANAGERS | {"auditor", "assessor"}, MANAGERS),
    "backup-try backupschedule-add backupschedule-edit backupschedule-back-up erasure-add erasure-contacts "
    "retentionperiod-add retentionperiod-edit": (MANAGERS, MANAGERS),
}


@cache
def allowed(route):
    name = route.removeprefix("api:")
    for wanted in (route, name):
        for names, roles in MATRIX.items():
            if wanted in names.split():
                return roles
    kind, _dash, page = name.partition("-")
    writers = WRITERS[kind]
    through_api = writers if route.startswith("api:") else STAFF  # the list and record pages change nothing
    return {
        "list": (STAFF, through_api),
        "detail": (STAFF, through_api),
        "history": (STAFF, STAFF),
        "attachments": (STAFF, writers),
        "add": (writers, writers),
        "edit": (writers, writers),
        "queries": (STAFF if route.startswith("api:") else writers, writers),
    }[page]
