from complaints.services import impact, letters, recall

impact.ANALYSE.handler(impact.analyse)
recall.REPLACE.handler(recall.start_replacements)
letters.MAIL.mailer(letters.mail)
letters.PRINTER.register()
