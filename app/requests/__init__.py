"""What nurses ask for, and the approval of leave."""
