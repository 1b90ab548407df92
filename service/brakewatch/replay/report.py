"""Write evaluations as one HTML file that needs nothing beside it."""

from collections.abc import Sequence
from importlib.metadata import version
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from brakewatch import wording
from brakewatch.outputs.charts.figures import STYLESHEET, time_chart, waveform_chart
from brakewatch.outputs.charts.plot import Limit, Mark, Series
from brakewatch.replay import account
from brakewatch.replay.evaluation import Evaluation
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import Waveform

_LISTED_BOOKINGS = 100
_LISTED_EPISODES = 10
_MARKED_EPISODES = 30


def report(file_name: str, evaluations: Sequence[Evaluation]) -> str:
    """Return the HTML page, with a section of results and plots for each evaluation."""
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    source = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    return environment.from_string(source).render(
        file_name=file_name,
        evaluations=evaluations,
        version=version("brakewatch"),
        chart_styles=STYLESHEET,
        account=account,
        wording=wording,
        waveform_chart=waveform_chart,
        signals_chart=_signals_chart,
        energy_chart=_energy_chart,
        duty_chart=_duty_chart,
        listed_bookings=_LISTED_BOOKINGS,
        listed_episodes=_LISTED_EPISODES,
    )


def _signals_chart(evaluation: Evaluation) -> Markup:
    return waveform_chart(Waveform(0.0, tuple(evaluation.outline)))


def _energy_chart(evaluation: Evaluation) -> Markup:
    energies, limit_j = (
        evaluation.findings.stop_energies,
        evaluation.status.brake.device.stop_limit_j,
    )
    # A limit far above the stops would flatten them.
    is_near = limit_j is not None and any(energy_j > limit_j / 4 for _, energy_j in energies)
    return time_chart(
        "Energy of each stop, J",
        [Series("Stops", energies, "stems")],
        limits=[Limit("allowed for one stop", limit_j)] if limit_j and is_near else [],
        dates=False,
        span_s=(0, evaluation.recording.duration_s),
    )


def _duty_chart(evaluation: Evaluation) -> Markup:
    findings = evaluation.findings
    episodes = [one for one in findings.episodes if one.alarm is Alarm.DUTY_EXCEEDED]
    return time_chart(
        "Duty, % of the maker's limit",
        [Series("Duty", [(at_s, 100 * ratio) for at_s, ratio in findings.duties])],
        limits=[Limit("limit", 100)],
        marks=[Mark("exceeded", one.raised_s) for one in episodes[:_MARKED_EPISODES]],
        dates=False,
        span_s=(0, evaluation.recording.duration_s),
    )
