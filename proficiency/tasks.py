from proficiency.services import documents, evaluation

evaluation.EVALUATE.handler(evaluation.run_evaluation)
documents.PRINT_ALL.handler(documents.print_all)
