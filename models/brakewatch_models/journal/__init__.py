"""What is kept for people to look at, beside the bookings and the alarms."""
