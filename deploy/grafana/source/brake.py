"""The dashboard of one brake."""

from . import common
from .panels import (
    GREY,
    ORANGE,
    PLAIN,
    Json,
    chart,
    dashboard,
    figure,
    stat,
    timeline,
    variable,
    words,
)

# The format escapes the quotes that a name may hold.
SITE = "site=${site:doublequote}"
DAEMON = SITE + ", instance=${instance:doublequote}"
BRAKE = DAEMON + ", brake=${brake:doublequote}"
RANGE = "The band is the range in which the true energy probably lies."


def build() -> Json:
    alarms = f"max_over_time({_metric('alarm_active')}[$__interval]) == 1"
    health = words(common.HEALTH | {0: ("Normal", GREY)})
    quiet = {"noValue": "No alarm was reported"}
    return dashboard(
        "brakewatch-brake",
        "Brakes: one brake",
        [
            variable("site", "Site", "brakewatch_brake_info"),
            variable("instance", "PC", f"brakewatch_brake_info{{{SITE}}}"),
            variable("brake", "Brake", f"brakewatch_brake_info{{{DAEMON}}}"),
        ],
        [
            (3, _condition()),
            (3, _wear()),
            (6, [common.alarm_table(BRAKE)]),
            (8, _wear_charts()),
            (8, _duty_charts()),
            (8, _stop_charts()),
            (
                6,
                [
                    timeline("Past health", "Health", _metric("health"), health),
                    timeline(
                        "Past alarms", "{{alarm}}", alarms, words({1: ("Active", ORANGE)}) | quiet
                    ),
                ],
            ),
        ],
    )


def _metric(name: str) -> str:
    return f"brakewatch_{name}{{{BRAKE}}}"


def _band(energy: str) -> tuple[str, str]:
    return _metric(f"{energy}_low_joules"), _metric(f"{energy}_high_joules")


def _growth(counter: str) -> str:
    """These counters never fall, so this is exact where increase() would extrapolate."""
    samples = f"{_metric(counter)}[$__range]"
    return f"max_over_time({samples}) - min_over_time({samples})"


def _condition() -> list[Json]:
    states = words({0: ("Released", PLAIN), 1: ("Engaged", PLAIN)})
    return [
        stat("Model", _metric("brake_info"), figure(), label="model"),
        stat("Health", _metric("health"), words(common.HEALTH)),
        stat("Start", _metric("ok_to_start"), common.START, "Advice, and no safety function."),
        stat("State", _metric("engaged"), states, "At the last scrape."),
        stat("Duty", _metric("duty_ratio"), common.DUTY, "100% is the maker's limit."),
        stat("Cooldown", _metric("cooldown_remaining_seconds"), common.COOLDOWN),
    ]


def _wear() -> list[Json]:
    action = " or ".join(
        f'brakewatch_due_action_info{{{BRAKE}, action="{name}"}} * {number}'
        for number, name in enumerate(common.ACTIONS)
    )
    in_range = "In the chosen time range."
    return [
        stat("Next work", action, words(dict(enumerate(common.ACTIONS.values())))),
        stat("Left", _metric("remaining_life_ratio"), common.LIFE, "Until the next work."),
        stat("Stops left", _metric("remaining_stops"), figure("locale", 0), "Like recent ones."),
        stat("Due", common.due_day_ms(BRAKE), common.DAY, "At the rate of the last 30 days."),
        stat("Stops made", _growth("stops_total"), figure("locale", 0), in_range),
        stat("Of them estimated", _growth("estimated_stops_total"), figure("locale", 0), in_range),
        stat("Energy", _growth("friction_energy_joules_total"), figure("joule"), in_range),
        stat("Without signal", _growth("unsupervised_seconds_total"), figure("s", 0), in_range),
    ]


def _wear_charts() -> list[Json]:
    gap = {
        "Estimate": f"1000 * {_metric('air_gap_meters')}",
        "Limit": f"1000 * {_metric('air_gap_limit_meters')}",
    }
    energy = {"Booked": _metric("fitted_energy_joules")}
    return [
        chart("Energy since fitting", energy, figure("joule"), RANGE, band=_band("fitted_energy")),
        chart("Left until the next work", {"Left": _metric("remaining_life_ratio")}, common.LIFE),
        chart("Air gap", gap, figure("suffix:mm", 2), "Of an adjustable brake.", dashed="Limit"),
    ]


def _duty_charts() -> list[Json]:
    rates = {
        "Actual": f"60 * {_metric('stop_rate_hertz')}",
        "Allowed": f"60 * {_metric('allowed_stop_rate_hertz')}",
    }
    peak = f"max_over_time({_metric('duty_ratio')}[$__interval])"
    power = f"rate({_metric('friction_energy_joules_total')}[$__rate_interval])"
    return [
        chart("Peak duty", {"Duty": peak}, common.DUTY, "100% is the maker's limit."),
        chart("Stops a minute", rates, figure("none", 1), dashed="Allowed"),
        chart("Friction power", {"Power": power}, figure("watt")),
    ]


def _stop_charts() -> list[Json]:
    torques = {
        "Measured": _metric("last_stop_torque_newton_meters"),
        "Rated": _metric("rated_torque_newton_meters"),
    }
    times = {
        "Engage": _metric("last_stop_engage_seconds"),
        "Release": _metric("last_stop_release_seconds"),
    }
    energy = {"Energy": _metric("last_stop_energy_joules")}
    sampled = "The last stop before each scrape. The ledger has every stop."
    return [
        chart(
            "Energy of a stop",
            energy,
            figure("joule"),
            f"{sampled} {RANGE}",
            band=_band("last_stop_energy"),
        ),
        chart("Torque", torques, figure("forceNm"), f"Needs speed. {sampled}", dashed="Rated"),
        chart("Switching times", times, figure("s"), sampled, dashed="Release"),
    ]
