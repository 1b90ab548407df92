# One alert for each NE 107 class. The daemon has already applied each alarm's delay, and
# brakewatch_alarm_info gives its class and texts, so a new alarm needs no new rule.
groups:
  - name: brakewatch-brakes
    rules:
      - record: alarm:brakewatch_alarm_active:unshelved
        expr: brakewatch_alarm_active == 1 unless brakewatch_alarm_shelved

      - alert: BrakeFailure
        expr: |
          alarm:brakewatch_alarm_active:unshelved{brake!=""}
          and on (alarm) brakewatch_alarm_info{class="F"}
        labels:
          severity: critical
        annotations: &from_the_declaration
          summary: >-
            {{ $labels.brake }} at {{ or $labels.site $labels.instance }}:
            {{ printf "brakewatch_alarm_info{alarm=%q}" $labels.alarm | query | first | label "title" }}
          description: >-
            {{ printf "brakewatch_alarm_info{alarm=%q}" $labels.alarm | query | first | label "remedy" }}
          runbook_url: '{{ or $externalLabels.manual "docs" }}/alarms.md#{{ $labels.alarm }}'

      - alert: BrakeCheckFunction
        # The label `source` lets Alertmanager hold these back while that source is down. A brake
        # has two of those series for a while after it was moved, and none in version 1.0.0.
        expr: |
          (
            alarm:brakewatch_alarm_active:unshelved
            * on (site, instance, brake) group_left (source)
            topk by (site, instance, brake) (1, brakewatch_brake_source_info)
            or on (site, instance, brake) alarm:brakewatch_alarm_active:unshelved
          )
          and on (alarm) brakewatch_alarm_info{class="C"}
        # A PLC's restart is no reason to call anyone.
        for: 2m
        labels:
          severity: warning
        annotations: *from_the_declaration

      - alert: BrakeOutOfSpecification
        expr: |
          alarm:brakewatch_alarm_active:unshelved
          and on (alarm) brakewatch_alarm_info{class="S"}
        labels:
          severity: warning
        annotations: *from_the_declaration

      - alert: BrakeMaintenanceRequired
        expr: |
          alarm:brakewatch_alarm_active:unshelved
          and on (alarm) brakewatch_alarm_info{class="M"}
        labels:
          severity: info
        annotations: *from_the_declaration

      - alert: BrakewatchStorageFailed
        expr: alarm:brakewatch_alarm_active:unshelved{alarm="storage_failed"}
        labels:
          severity: critical
        annotations:
          <<: *from_the_declaration
          summary: >-
            {{ $labels.instance }}{{ with $labels.site }} at {{ . }}{{ end }} cannot write its ledger
