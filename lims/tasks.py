from lims import reminders
from lims.backups import schedule
from lims.moving_in import services as moving_in
from lims.validation import services as validation

validation.VALIDATE.handler(validation.validate)
validation.PRINTER.register()
reminders.REMIND.handler(reminders.remind)
moving_in.PREVIEW.handler(moving_in.preview)
moving_in.IMPORT.handler(moving_in.carry_out)
schedule.BACK_UP.lengthy(schedule.make_backup)
schedule.TRY.lengthy(schedule.try_backup)
