"""The staff of a ward, and their invitations."""
