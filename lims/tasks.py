from lims.validation import services

services.VALIDATE.handler(services.validate)
services.PRINTER.register()
