"""This package serves the page, the JSON API, /metrics and /healthz."""
