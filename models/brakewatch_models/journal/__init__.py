"""Record what people look at beside the bookings and the alarms."""
