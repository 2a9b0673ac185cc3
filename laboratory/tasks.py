from laboratory.services import invitations

invitations.INVITE.handler(invitations.send_invitation)
