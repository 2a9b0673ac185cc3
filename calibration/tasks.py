from calibration.services import calculation, certificates

calculation.CALCULATE.handler(calculation.run_calculation)
certificates.RENDER.handler(certificates.render_certificate)
