# Sends brakewatch's alerts by e-mail. See docs/monitoring.md#alertmanager.
global:
  smtp_smarthost: mail.plant.example:587
  smtp_from: brakewatch@plant.example
  smtp_require_tls: true
  # smtp_auth_username: brakewatch
  # smtp_auth_password_file: /etc/prometheus/smtp-password

route:
  receiver: maintenance
  # One message for all brakes of an edge PC that have the same alarm.
  group_by: [site, instance, alertname, alarm, source]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 12h
  routes:
    # Work that can be planned needs no reminder each shift.
    - matchers: [severity="info"]
      repeat_interval: 4d

inhibit_rules:
  # A dead source is one message, and not one more for its brakes. Their other alarms still
  # get through: a worn brake stays worn while its PLC is off.
  - source_matchers: [alertname="BrakewatchSourceDown"]
    target_matchers: ['alarm=~"signal_lost|sensor_lost"']
    equal: [site, instance, source]

receivers:
  - name: maintenance
    email_configs:
      - to: maintenance@plant.example
        headers:
          Subject: >-
            {{ (index .Alerts 0).Annotations.summary }}
            {{- if gt (len .Alerts) 1 }} ({{ len .Alerts }} alerts){{ end }}
        html: ""
        text: |
          {{ range .Alerts.Firing -}}
          {{ .Annotations.summary }}
          {{ .Annotations.description }}
          {{ .Annotations.runbook_url }}

          {{ end }}
