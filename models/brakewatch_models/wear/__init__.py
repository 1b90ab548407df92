"""This is the fourth stage: it keeps the totals, the heat, the service record and the forecast."""
