from proficiency.services import documents, evaluation, signing

evaluation.EVALUATE.handler(signing.evaluate_and_tell)
documents.PRINT_ALL.handler(documents.print_all)
