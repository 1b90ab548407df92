"""Check that no two parts of a clutch and brake unit grip at once."""

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.estimation.overlap import estimate_overlap
from brakewatch_models.rules.needs import Need, Needs
from brakewatch_models.rules.rule import AlarmRule, Notice
from brakewatch_models.state.reports import Overlap


class OverlapRule(AlarmRule):
    """Raise `torque_overlap` on the part that closed last, so that one cause is one alarm."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a unit."""
        why = "only for the parts of a clutch and brake unit (part_of)"
        return {Alarm.TORQUE_OVERLAP: [Need(brake.part_of, why, suppliable=False)]}

    def take(self, notice: Notice) -> None:
        """Raise the alarm for an overlap, with the wear that it cost."""
        if not (isinstance(notice, Overlap) and notice.closed_last):
            return
        wear = estimate_overlap(self.brake, notice)
        if wear.energy_j:
            cost = f"That cost its lining about {wear.energy_j:,.0f} J."
        elif wear.energy_high_j:
            cost = f"If the input turned, that cost its lining up to {wear.energy_high_j:,.0f} J."
        else:
            cost = "Its own lining did not slip."
        self.raise_(
            Alarm.TORQUE_OVERLAP,
            f"It gripped together with {notice.other} for {notice.duration_s:.2f} s; the limit is"
            f" {self.brake.thresholds.overlap_s:g} s. {cost}",
        )
