"""The air gap as it is measured between two readings: by the release time, or by a sensor."""
