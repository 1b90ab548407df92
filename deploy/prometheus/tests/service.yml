rule_files: [../rules/recording.yml, ../rules/service.yml]
evaluation_interval: 1m
group_eval_order: [brakewatch-recording, brakewatch-service]

tests:
  - name: A daemon that refuses scrapes is silent, but not for one missed scrape.
    interval: 1m
    input_series:
      - series: up{job="brakewatch", site="north", instance="edge1"}
        values: 1 0 1 0 0
      - series: up{job="node", site="north", instance="edge1"}
        values: 0x4
    alert_rule_test:
      - {eval_time: 1m, alertname: BrakewatchSilent}
      - eval_time: 4m
        alertname: BrakewatchSilent
        exp_alerts: &silent
          - exp_labels: {severity: critical, job: brakewatch, site: north, instance: edge1}
            exp_annotations:
              summary: edge1 at north is silent
              description: Nothing is known of its brakes. Check the service, the PC and the network.
              runbook_url: docs/monitoring.md#brakewatchsilent

  - name: So is one whose series just ends, while another site goes on.
    interval: 1m
    input_series:
      - series: up{job="brakewatch", site="north", instance="edge1"}
        values: 1 1
      - series: up{job="brakewatch", site="south", instance="edge1"}
        values: 1x120
    alert_rule_test:
      - {eval_time: 5m, alertname: BrakewatchSilent}
      - {eval_time: 8m, alertname: BrakewatchSilent, exp_alerts: *silent}
      - {eval_time: 2h, alertname: BrakewatchSilent, exp_alerts: *silent}
      - {eval_time: 2h, alertname: BrakewatchAbsent}

  - name: No daemon was ever heard of.
    interval: 1m
    alert_rule_test:
      - eval_time: 5m
        alertname: BrakewatchAbsent
        exp_alerts:
          - exp_labels: {severity: critical, job: brakewatch}
            exp_annotations:
              summary: This Prometheus hears of no daemon at all
              description: Check the list of targets, and that their job is named brakewatch.
              runbook_url: docs/monitoring.md#brakewatchabsent

  - name: A daemon stalls, and restarts again and again.
    interval: 1m
    input_series:
      - series: brakewatch_supervising{instance="edge1"}
        values: 1 1 0 0
      - series: process_start_time_seconds{job="brakewatch", instance="edge1"}
        values: 0+60x4
    alert_rule_test:
      - {eval_time: 2m, alertname: BrakewatchStalled}
      - eval_time: 3m
        alertname: BrakewatchStalled
        exp_alerts:
          - exp_labels: {severity: critical, instance: edge1}
            exp_annotations:
              summary: edge1 has stopped supervising
              description: It answers, but evaluates no brake. Read its log, then restart it.
              runbook_url: docs/monitoring.md#brakewatchstalled
      - {eval_time: 3m, alertname: BrakewatchRestarting}
      - eval_time: 4m
        alertname: BrakewatchRestarting
        exp_alerts:
          - exp_labels: {severity: warning, job: brakewatch, instance: edge1}
            exp_annotations:
              summary: edge1 keeps restarting
              description: Stops are missed while it is down. Its log has the reason.
              runbook_url: docs/monitoring.md#brakewatchrestarting

  - name: A dead source is one alert, not one more for each of its units.
    interval: 1m
    input_series:
      - series: brakewatch_source_up{site="north", source="plc"}
        values: 0 0
      - series: brakewatch_unit_up{site="north", source="plc", unit="1"}
        values: 0 0
      - series: brakewatch_source_up{site="north", source="bus"}
        values: 1 1
      - series: brakewatch_unit_up{site="north", source="bus", unit="1"}
        values: 1 1
      - series: brakewatch_unit_up{site="north", source="bus", unit="2"}
        values: 0 0
    alert_rule_test:
      - {eval_time: 0m, alertname: BrakewatchSourceDown}
      - eval_time: 1m
        alertname: BrakewatchSourceDown
        exp_alerts:
          - exp_labels: {severity: critical, site: north, source: plc}
            exp_annotations:
              summary: plc at north gives no readings
              description: Its brakes are not supervised. `brakewatch status` names the cause.
              runbook_url: docs/monitoring.md#brakewatchsourcedown
      - eval_time: 1m
        alertname: BrakewatchUnitDown
        exp_alerts:
          - exp_labels: {severity: warning, site: north, source: bus, unit: "2"}
            exp_annotations:
              summary: Unit 2 of bus at north does not answer
              description: Other units on this link do. Check its supply, its address and its wiring.
              runbook_url: docs/monitoring.md#brakewatchunitdown

  - name: 2% of scans missed alerts, 0.5% does not, and an idle source has no ratio.
    interval: 1m
    input_series:
      - {series: 'brakewatch_scans_total{site="north", source="slow"}', values: 0+2940x15}
      - {series: 'brakewatch_scans_late_total{site="north", source="slow"}', values: 0+60x15}
      - {series: 'brakewatch_scans_total{site="north", source="good"}', values: 0+2985x15}
      - {series: 'brakewatch_scans_late_total{site="north", source="good"}', values: 0+15x15}
      - {series: 'brakewatch_scans_total{site="north", source="idle"}', values: 0x15}
      - {series: 'brakewatch_scans_late_total{site="north", source="idle"}', values: 0x15}
    promql_expr_test:
      - expr: count(source:brakewatch_scans_late:ratio_rate5m)
        eval_time: 15m
        exp_samples: [{value: 2}]
    alert_rule_test:
      - eval_time: 15m
        alertname: BrakewatchScansLate
        exp_alerts:
          - exp_labels: {severity: warning, site: north, source: slow}
            exp_annotations:
              summary: slow at north misses 2% of its scans
              description: Stops are measured more coarsely. Raise poll_ms, or relieve the link or the PC.
              runbook_url: docs/monitoring.md#brakewatchscanslate

  - name: Six stops of 600 J a minute are 0.1 Hz and 60 W.
    interval: 1m
    input_series:
      - {series: 'brakewatch_stops_total{brake="hoist"}', values: 0+6x70}
      - {series: 'brakewatch_friction_energy_joules_total{brake="hoist"}', values: 0+3600x70}
    promql_expr_test:
      - expr: round(1000 * brake:brakewatch_stops:rate1h)
        eval_time: 70m
        exp_samples: [{labels: '{brake="hoist"}', value: 100}]
      - expr: round(brake:brakewatch_friction_energy_joules:rate1h)
        eval_time: 70m
        exp_samples: [{labels: '{brake="hoist"}', value: 60}]
