from laboratory.services import invitations, signing_in

invitations.INVITE.handler(invitations.send_invitation)
signing_in.RESET.handler(signing_in.send_reset)
