# Append this to prometheus.yml. See docs/monitoring.md#alertmanager.
alerting:
  alertmanagers:
    - static_configs:
        - targets: ["127.0.0.1:9093"]
