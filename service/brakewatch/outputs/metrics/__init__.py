"""Render /metrics. Names and labels are public: users' rules and dashboards rely on them."""

from brakewatch.outputs.metrics.exposition import CONTENT_TYPE, render

__all__ = ["CONTENT_TYPE", "render"]
