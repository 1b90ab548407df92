"""From a dead PLC through the daemon, Prometheus and Alertmanager to an SMTP server."""

import asyncio
import re
import subprocess
from contextlib import ExitStack, contextmanager

import yaml

from brakewatch.access.users import Role, User
from brakewatch_models.alarms import Alarm
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Work
from tests.deploy.files import DEPLOY, read_yaml
from tests.deploy.prometheus import prometheus, until
from tests.notify.conftest import mail, site
from tests.support.daemon import running_daemon
from tests.support.peers import program
from tests.support.site import brake_table
from tests.support.waiting import eventually

__all__ = ["mail", "site"]


@contextmanager
def alertmanager(folder, smtp_port):
    """Yields its address. The sample is changed only in its mail server and its first wait."""
    settings = read_yaml(DEPLOY / "alertmanager" / "alertmanager.yml")
    settings["global"] |= {"smtp_smarthost": f"127.0.0.1:{smtp_port}", "smtp_require_tls": False}
    settings["route"]["group_wait"] = "500ms"
    folder.mkdir()
    (folder / "alertmanager.yml").write_text(yaml.safe_dump(settings))
    command = [
        program("prometheus-alertmanager", "alertmanager"),
        f"--config.file={folder / 'alertmanager.yml'}",
        f"--storage.path={folder}",
        "--web.listen-address=127.0.0.1:0",
        "--cluster.listen-address=",
    ]
    log = folder / "log"
    with log.open("w") as output, subprocess.Popen(command, stderr=output) as process:

        def address():
            assert process.poll() is None, log.read_text()
            return re.findall(r'"Listening on".* address=(\S+)', log.read_text())

        try:
            yield until(address)[0]
        finally:
            process.kill()


async def test_a_dead_plc_is_one_message_and_hides_no_other_alarm(site, mail):
    site.write(*(brake_table(f"b{word}", word) for word in range(4)))
    async with running_daemon(site.config) as daemon:
        labels = {"site": "north", "instance": "edge1"}
        targets = [{"targets": [str(daemon.endpoints["http"])], "labels": labels}]
        with ExitStack() as stack:
            manager = alertmanager(site.folder / "alertmanager", mail.port)
            address = await asyncio.to_thread(stack.enter_context, manager)
            rules = prometheus(
                site.folder / "prometheus", "prometheus.yml", targets=targets, alert_to=address
            )
            server = await asyncio.to_thread(stack.enter_context, rules)
            await site.plc.stop()

            def all_brakes_alert():
                return len(server.firing("BrakeCheckFunction")) == 4 and mail.messages

            await asyncio.to_thread(until, all_brakes_alert)
            # Its message follows any that the lost signals could still cause.
            worn = Maintain(Work.USED, energy_j=8e7)
            await daemon.submit("b2", worn, User("fitter", Role.MAINTENANCE))
            await eventually(lambda: len(mail.messages) > 1)
    assert [message.title for message in mail.messages] == [
        "plc at north gives no readings",
        "b2 at north: Life low",
    ]
    assert Alarm.LIFE_LOW.value.remedy in mail.messages[1].body
