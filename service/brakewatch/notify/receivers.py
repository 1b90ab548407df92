"""Turn the configuration's [notify.NAME] tables into receivers."""

import re
from typing import TYPE_CHECKING, NamedTuple

from brakewatch.config.load import Config
from brakewatch.config.notify import NotifyConfig
from brakewatch.config.problems import Problems

if TYPE_CHECKING:
    from brakewatch.notify.sender import Sender


class Receiver(NamedTuple):
    """This is a [notify.NAME] table, with the means to reach its URL."""

    table: NotifyConfig
    sender: "Sender"


def receivers_of(config: Config) -> dict[str, Receiver]:
    """Return the receivers by name, or raise InputError for each URL that is missing or unusable.

    This sends nothing. It blocks while it imports Apprise, which a plant without receivers is
    spared.
    """
    if not config.notify:
        return {}
    from brakewatch.notify.sender import Sender

    receivers, problems = {}, Problems(config.path)
    for name, table in config.notify.items():
        if table.url is None:
            variable = "BRAKEWATCH_NOTIFY__" + re.sub(r"\W", "_", name.upper()) + "__URL"
            problems.add(f"notify.{name}.url", f"missing; add this key, or set {variable}")
            continue
        try:
            receivers[name] = Receiver(table, Sender(table.url.get_secret_value()))
        except ValueError as error:
            problems.add(
                f"notify.{name}.url",
                f"{error}. Compare it with the examples in notifications.md. A webhook begins with"
                " jsons://, and special characters in a password must be percent-encoded",
            )
    problems.raise_if_any()
    return receivers
