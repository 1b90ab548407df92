import pytest

from brakewatch_models.alarms import ALARMS_BY_KEY, BRAKE_ALARMS
from tests.deploy.files import DOCS, PROMETHEUS, RULE_FILES, anchors, complaints, read_yaml, rules

CASE_FILES = sorted((PROMETHEUS / "tests").glob("*.yml"))
ALERTS = {rule["alert"]: rule for rule in rules() if "alert" in rule}


@pytest.mark.parametrize(
    "name", ["prometheus.yml", "central.yml", "remote-write.yml", "alerting.yml"]
)
def test_promtool_accepts_the_configuration(name):
    assert not complaints("promtool", "check", "config", PROMETHEUS / name)


def test_promtool_accepts_the_rules():
    assert not complaints("promtool", "check", "rules", *RULE_FILES)


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_the_rules_pass_their_cases(path):
    assert not complaints("promtool", "test", "rules", path)


def test_every_alert_fires_in_some_case():
    cases = [case for path in CASE_FILES for case in read_yaml(path)["tests"]]
    checks = [check for case in cases for check in case.get("alert_rule_test", [])]
    assert {check["alertname"] for check in checks if check.get("exp_alerts")} == set(ALERTS)


def test_every_class_of_alarm_has_one_alert():
    for letter in {alarm.value.health.letter for alarm in BRAKE_ALARMS}:
        assert sum(f'class="{letter}"' in rule["expr"] for rule in ALERTS.values()) == 1


@pytest.mark.parametrize("name", ALERTS)
def test_an_alert_links_to_a_heading_of_the_manual(name):
    base, link = ALERTS[name]["annotations"]["runbook_url"].split("/")
    page, anchor = link.split("#")
    assert "$externalLabels.manual" in base
    wanted = set(ALARMS_BY_KEY) if anchor == "{{ $labels.alarm }}" else {anchor}
    assert wanted <= anchors(page)


def test_the_manual_names_every_rule():
    manual = (DOCS / "monitoring.md").read_text(encoding="utf-8")
    names = [rule.get("alert") or rule["record"] for rule in rules()]
    assert [name for name in names if name not in manual] == []
