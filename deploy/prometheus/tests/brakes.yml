rule_files: [../rules/brakes.yml]
evaluation_interval: 1m

tests:
  - name: An alarm alerts while active, and not while shelved. Its namesake elsewhere is apart.
    interval: 1m
    external_labels:
      manual: https://wiki.example/brakewatch
    input_series:
      - series: brakewatch_alarm_info{alarm="dragging", class="F", title="Dragging", remedy="Stop."}
        values: 1x4
      - series: brakewatch_alarm_active{site="north", instance="edge1", brake="hoist", alarm="dragging"}
        values: 0 1 1 1 0
      - series: brakewatch_alarm_shelved{site="north", instance="edge1", brake="hoist", alarm="dragging"}
        values: _ _ 1 stale
      - series: brakewatch_alarm_active{site="south", instance="edge1", brake="hoist", alarm="dragging"}
        values: 1x4
      - series: brakewatch_alarm_shelved{site="south", instance="edge1", brake="hoist", alarm="dragging"}
        values: 1x4
    alert_rule_test:
      - {eval_time: 0m, alertname: BrakeFailure}
      - eval_time: 1m
        alertname: BrakeFailure
        exp_alerts: &dragging
          - exp_labels: {severity: critical, site: north, instance: edge1, brake: hoist, alarm: dragging}
            exp_annotations:
              summary: "hoist at north: Dragging"
              description: Stop.
              runbook_url: https://wiki.example/brakewatch/alarms.md#dragging
      - {eval_time: 2m, alertname: BrakeFailure}
      - {eval_time: 3m, alertname: BrakeFailure, exp_alerts: *dragging}
      - {eval_time: 4m, alertname: BrakeFailure}

  - name: Each class has its alert, also with neither a site nor a manual set.
    interval: 1m
    input_series:
      - series: brakewatch_alarm_info{alarm="signal_lost", class="C", title="Lost", remedy="Link."}
        values: 1x2
      - series: brakewatch_alarm_info{alarm="duty_high", class="S", title="Duty", remedy="Rest."}
        values: 1x2
      - series: brakewatch_alarm_info{alarm="life_low", class="M", title="Life", remedy="Order."}
        values: 1x2
      - series: brakewatch_alarm_info{alarm="storage_failed", class="F", title="Disk", remedy="Free."}
        values: 1x2
      - series: brakewatch_alarm_active{instance="edge1", brake="belt", alarm="signal_lost"}
        values: 1x2
      - series: brakewatch_alarm_active{instance="edge1", brake="belt", alarm="duty_high"}
        values: 1x2
      - series: brakewatch_alarm_active{instance="edge1", brake="belt", alarm="life_low"}
        values: 1x2
      - series: brakewatch_alarm_active{instance="edge1", alarm="storage_failed"}
        values: 1x2
    alert_rule_test:
      - {eval_time: 1m, alertname: BrakeCheckFunction}
      - eval_time: 2m
        alertname: BrakeCheckFunction
        exp_alerts:
          - exp_labels: {severity: warning, instance: edge1, brake: belt, alarm: signal_lost}
            exp_annotations:
              summary: "belt at edge1: Lost"
              description: Link.
              runbook_url: docs/alarms.md#signal_lost
      - eval_time: 0m
        alertname: BrakeOutOfSpecification
        exp_alerts:
          - exp_labels: {severity: warning, instance: edge1, brake: belt, alarm: duty_high}
            exp_annotations:
              summary: "belt at edge1: Duty"
              description: Rest.
              runbook_url: docs/alarms.md#duty_high
      - eval_time: 0m
        alertname: BrakeMaintenanceRequired
        exp_alerts:
          - exp_labels: {severity: info, instance: edge1, brake: belt, alarm: life_low}
            exp_annotations:
              summary: "belt at edge1: Life"
              description: Order.
              runbook_url: docs/alarms.md#life_low
      - eval_time: 0m
        alertname: BrakewatchStorageFailed
        exp_alerts:
          - exp_labels: {severity: critical, instance: edge1, alarm: storage_failed}
            exp_annotations:
              summary: edge1 cannot write its ledger
              description: Free.
              runbook_url: docs/alarms.md#storage_failed
      - {eval_time: 2m, alertname: BrakeFailure}

  - name: A faulty instrument asks for a check, and is no failure of the brake.
    interval: 1m
    input_series:
      - series: brakewatch_alarm_info{alarm="sensor_lost", class="C", title="Sensor", remedy="Check."}
        values: 1x2
      - series: brakewatch_alarm_active{instance="edge1", brake="belt", alarm="sensor_lost"}
        values: 1x2
      - series: brakewatch_alarm_info{alarm="switch_fault", class="C", title="Switch", remedy="Check."}
        values: 1x2
      - series: brakewatch_alarm_active{instance="edge1", brake="belt", alarm="switch_fault"}
        values: 1x2
      - series: brakewatch_alarm_info{alarm="inertia_mismatch", class="C", title="Inertia", remedy="Check."}
        values: 1x2
      - series: brakewatch_alarm_active{instance="edge1", brake="belt", alarm="inertia_mismatch"}
        values: 1x2
    alert_rule_test:
      - {eval_time: 2m, alertname: BrakeFailure}
      - eval_time: 2m
        alertname: BrakeCheckFunction
        exp_alerts:
          - exp_labels: {severity: warning, instance: edge1, brake: belt, alarm: sensor_lost}
            exp_annotations:
              summary: "belt at edge1: Sensor"
              description: Check.
              runbook_url: docs/alarms.md#sensor_lost
          - exp_labels: {severity: warning, instance: edge1, brake: belt, alarm: switch_fault}
            exp_annotations:
              summary: "belt at edge1: Switch"
              description: Check.
              runbook_url: docs/alarms.md#switch_fault
          - exp_labels: {severity: warning, instance: edge1, brake: belt, alarm: inertia_mismatch}
            exp_annotations:
              summary: "belt at edge1: Inertia"
              description: Check.
              runbook_url: docs/alarms.md#inertia_mismatch
