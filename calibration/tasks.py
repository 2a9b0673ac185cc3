from calibration.services import amendments, calculation, certificates, item_tests, monte_carlo
from calibration.services.requests import offers

calculation.CALCULATE.handler(calculation.run_calculation)
monte_carlo.SIMULATE.handler(monte_carlo.run_check)
amendments.PRINTER.register()
certificates.PRINTER.register()
item_tests.PRINTER.register()
offers.PRINTER.register()
