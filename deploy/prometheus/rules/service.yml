# A daemon that is down raises no alarm, so these watch the watcher.
groups:
  - name: brakewatch-service
    rules:
      - alert: BrakewatchSilent
        # At a central server, a dead edge PC does not report 0: its series just ends.
        expr: |
          up{job="brakewatch"} == 0
          or (max_over_time(up{job="brakewatch"}[7d]) unless up{job="brakewatch"})
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: >-
            {{ $labels.instance }}{{ with $labels.site }} at {{ . }}{{ end }} is silent
          description: Nothing is known of its brakes. Check the service, the PC and the network.
          runbook_url: '{{ or $externalLabels.manual "docs" }}/monitoring.md#brakewatchsilent'

      - alert: BrakewatchAbsent
        expr: absent(up{job="brakewatch"})
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: This Prometheus hears of no daemon at all
          description: Check the list of targets, and that their job is named brakewatch.
          runbook_url: '{{ or $externalLabels.manual "docs" }}/monitoring.md#brakewatchabsent'

      - alert: BrakewatchStalled
        expr: brakewatch_supervising == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: >-
            {{ $labels.instance }}{{ with $labels.site }} at {{ . }}{{ end }} has stopped supervising
          description: It answers, but evaluates no brake. Read its log, then restart it.
          runbook_url: '{{ or $externalLabels.manual "docs" }}/monitoring.md#brakewatchstalled'

      - alert: BrakewatchRestarting
        expr: changes(process_start_time_seconds{job="brakewatch"}[30m]) > 3
        labels:
          severity: warning
        annotations:
          summary: >-
            {{ $labels.instance }}{{ with $labels.site }} at {{ . }}{{ end }} keeps restarting
          description: Stops are missed while it is down. Its log has the reason.
          runbook_url: '{{ or $externalLabels.manual "docs" }}/monitoring.md#brakewatchrestarting'

      - alert: BrakewatchSourceDown
        expr: brakewatch_source_up == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: >-
            {{ $labels.source }} at {{ or $labels.site $labels.instance }} gives no readings
          description: Its brakes are not supervised. `brakewatch status` names the cause.
          runbook_url: '{{ or $externalLabels.manual "docs" }}/monitoring.md#brakewatchsourcedown'

      - alert: BrakewatchUnitDown
        expr: brakewatch_unit_up == 0 and ignoring (unit) brakewatch_source_up == 1
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: >-
            Unit {{ $labels.unit }} of {{ $labels.source }} at
            {{ or $labels.site $labels.instance }} does not answer
          description: Other units on this link do. Check its supply, its address and its wiring.
          runbook_url: '{{ or $externalLabels.manual "docs" }}/monitoring.md#brakewatchunitdown'

      - alert: BrakewatchScansLate
        expr: source:brakewatch_scans_late:ratio_rate5m > 0.01
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: >-
            {{ $labels.source }} at {{ or $labels.site $labels.instance }} misses
            {{ $value | humanizePercentage }} of its scans
          description: Stops are measured more coarsely. Raise poll_ms, or relieve the link or the PC.
          runbook_url: '{{ or $externalLabels.manual "docs" }}/monitoring.md#brakewatchscanslate'
