from audits.services import audits, failures, reviews, vertical

vertical.WALK.handler(vertical.walk_sample)
failures.VERIFY.handler(failures.run_verification)
audits.PRINTER.register()
reviews.PRINTER.register()
vertical.PRINTER.register()
