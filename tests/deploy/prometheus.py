"""A real Prometheus on loopback, run from a copy of the shipped configuration."""

import http.client
import json
import re
import shutil
import subprocess
import time
from contextlib import closing, contextmanager
from urllib.parse import urlencode

import yaml

from tests.deploy.files import PROMETHEUS, read_yaml
from tests.support.peers import program

PATIENCE_S = 90


def until(probe, explain=lambda: "waited in vain"):
    """The probe's first result that is not empty."""
    deadline_s = time.monotonic() + PATIENCE_S
    while not (result := probe()):
        assert time.monotonic() < deadline_s, explain()
        time.sleep(0.2)
    return result


class Prometheus:
    def __init__(self, address):
        self.address = address

    def query(self, expression):
        return self._api("query", query=expression)["result"]

    def query_range(self, expression):
        now_s = time.time()
        span = {"start": now_s - 300, "end": now_s, "step": 1}
        return self._api("query_range", query=expression, **span)["result"]

    def label_values(self, series, label):
        return self._api(f"label/{label}/values", **{"match[]": series})

    def firing(self, name):
        alerts = self._api("alerts")["alerts"]
        return [a for a in alerts if a["state"] == "firing" and a["labels"]["alertname"] == name]

    def rule_errors(self):
        rules = [rule for group in self._api("rules")["groups"] for rule in group["rules"]]
        return [rule["lastError"] for rule in rules if rule.get("lastError")]

    def _api(self, path, **parameters):
        with closing(http.client.HTTPConnection(self.address, timeout=PATIENCE_S)) as connection:
            connection.request("GET", f"/api/v1/{path}?{urlencode(parameters)}")
            answer = json.load(connection.getresponse())
        assert answer["status"] == "success", (parameters, answer)
        return answer["data"]


@contextmanager
def prometheus(folder, configuration, *, targets=(), push_to=None, alert_to=None, manual="docs"):
    """Only the rules are copied as files, so it can reach no address but those given here."""
    shutil.copytree(PROMETHEUS / "rules", folder / "rules")
    settings = read_yaml(PROMETHEUS / configuration)
    settings["global"] |= {"scrape_interval": "1s", "evaluation_interval": "1s"}
    settings["global"]["external_labels"]["manual"] = manual
    (job,) = settings["scrape_configs"]
    (folder / job["file_sd_configs"][0]["files"][0]).write_text(json.dumps(list(targets)))
    if push_to:
        (remote,) = read_yaml(PROMETHEUS / "remote-write.yml")["remote_write"]
        remote["url"] = re.sub(r"^https://[^/]+", f"http://{push_to}", remote["url"])
        assert remote["url"].startswith(f"http://{push_to}/")
        settings["remote_write"] = [remote | {"queue_config": {"batch_send_deadline": "200ms"}}]
    if alert_to:
        alerting = (PROMETHEUS / "alerting.yml").read_text().replace("127.0.0.1:9093", alert_to)
        settings |= yaml.safe_load(alerting)
        for path in (folder / "rules").iterdir():  # the waits of a minute or two become seconds
            path.write_text(re.sub(r"for: ([12])m", r"for: \1s", path.read_text()))
    (folder / configuration).write_text(yaml.safe_dump(settings))
    command = [
        program("prometheus"),
        f"--config.file={folder / configuration}",
        f"--storage.tsdb.path={folder / 'data'}",
        "--web.listen-address=127.0.0.1:0",
        "--web.enable-remote-write-receiver",
    ]
    log = folder / "log"
    with log.open("w") as output, subprocess.Popen(command, stderr=output) as process:
        try:
            yield Prometheus(until(lambda: _address_once_ready(process, log)))
        finally:
            process.kill()


def _address_once_ready(process, log):
    text = log.read_text()
    assert process.poll() is None, text
    listening = re.search(r'"Listening on".* address=(\S+)', text)
    return "Server is ready" in text and listening and listening[1]
