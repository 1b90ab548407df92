"""Keep stops, alarms and maintenance in SQLite, with the totals that follow from them."""
