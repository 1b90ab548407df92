"""The fourth stage: totals, heat, the service record, and the forecast that follows from them."""
