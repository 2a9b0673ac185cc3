from laboratory.services import invitations, signing_in

invitations.INVITE.mailer(invitations.send_invitation)
signing_in.RESET.mailer(signing_in.send_reset)
