"""Find when the torque of an engagement began, from its command and from the armature's sensor."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.state.reports import Onset

Bracket = tuple[float, float]  # the times between which something happened

RELAY_S = 0.01  # what a contactor usually adds to the catalogue's time
_LEAST_ERROR_S = 0.003
_LATEST_DEVIATIONS = 2.5


def find_onset(brake: Brake, command: Bracket | None, edge: Bracket | None) -> Onset:
    """Return the onset. One of the two brackets may be unknown.

    The catalogue's time lies between them, so each narrows the other. That matters at a slow poll.
    """
    delay_s = brake.likely_engage_s + RELAY_S
    delay_var = ((0.25 if brake.engage_s else 0.6) * delay_s + 2 * _LEAST_ERROR_S) ** 2
    if command is None:
        assert edge is not None
        onset_s, onset_var = _middle(edge)
        cause_s, cause_var, shared_var = onset_s - delay_s, onset_var + delay_var, onset_var
    else:
        cause_s, cause_var = _middle(command)
        onset_s, onset_var, shared_var = cause_s + delay_s, cause_var + delay_var, cause_var
        if edge is not None:
            edge_s, edge_var = _middle(edge)
            surprise_s = edge_s - onset_s
            onset_var = max(onset_var, surprise_s**2 / 2)  # a slow brake is believed
            gain = 1 / (onset_var + edge_var)
            cause_s = min(max(cause_s + shared_var * gain * surprise_s, command[0]), command[1])
            onset_s += onset_var * gain * surprise_s
            cause_var -= shared_var**2 * gain
            onset_var, shared_var = onset_var * edge_var * gain, shared_var * edge_var * gain
    cause_var += (0.15 * delay_s) ** 2  # the drive need not let go just at the command
    error_s = math.sqrt(onset_var)
    latest_s = onset_s + _LATEST_DEVIATIONS * error_s
    return Onset(cause_s, onset_s, latest_s, math.sqrt(cause_var), error_s, shared_var)


def _middle(bracket: Bracket) -> tuple[float, float]:
    """Return the mean and the variance of a time that lies anywhere in the bracket."""
    return sum(bracket) / 2, (bracket[1] - bracket[0]) ** 2 / 12 + _LEAST_ERROR_S**2
