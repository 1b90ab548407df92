"""Find what slowed a turning shaft, and book the brake's share.

`stop_fit` finds the shaft's motion behind the instrument, and `load_inference` divides its
deceleration between brake and load.
"""

import math
from dataclasses import replace
from statistics import median

from brakewatch_models import physics
from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.speed_readings import SpeedReading
from brakewatch_models.conditioning.timing import UNKNOWN_LAG, SpeedInstrument, with_given
from brakewatch_models.estimation import nominal
from brakewatch_models.estimation.estimate import Estimate, Torque
from brakewatch_models.estimation.fit_results import (
    learned_filter,
    learned_lag,
    let_go_error_s,
    motion_with_torques,
    speed_error_rpm,
    torque_evidence,
)
from brakewatch_models.estimation.least_squares import Fit
from brakewatch_models.estimation.load_belief import load_belief
from brakewatch_models.estimation.load_inference import (
    Division,
    divide,
    expected_torque,
)
from brakewatch_models.estimation.shaft_model import (
    BRAKE,
    GAIN,
    LOAD,
    RAMP,
    Motion,
    Travel,
)
from brakewatch_models.estimation.stop_fit import GOOD_MISFIT, Expectation, Explanation, StopFitter
from brakewatch_models.events import Booking, Method
from brakewatch_models.saved import SavedStops
from brakewatch_models.signals import Signal
from brakewatch_models.state.reports import Engagement, SwitchConflict

_RANGE_DEVIATIONS = 1.8
_LEAST_ERROR_SHARE = 0.01
_BETTER, _CLEARLY_BETTER = 4.0, 12.0  # in the cost of a fit
_IMPOSSIBLE_TORQUES = 5.0  # no drive stops a load this many times faster than its brake
_CRAWL_SHARE = 0.2  # of `speed_rpm`, which is 4% of the energy
_PARKING_SHARE = 0.3  # from a higher speed it was a stop, however large the doubt
_TAIL_SHARE = 0.6
_QUICKEST_PARKING_S = 0.3  # in a longer gap between samples a drive can have stopped the shaft
_MOTOR_SLIP_SHARE = 0.03
_QUICKEST_RAMP_S = 0.1  # a quicker fall to zero may be a drive that has ceased to report
_LEAST_MEASURED_READINGS = 3
_STOPS_AFTER_ASSISTED = 10
_WINDAGE_SHARE = 0.007  # bearings and air take this much, and the readings cannot tell it apart
_MEASURED_DEVIATION = 0.12  # of the rated torque
_ONSET_BIAS_POLLS = 0.2
_SUSPECT_SHARE = 0.9  # of `drive_braking_ratio`; from here on a drive may have helped
_INERTIA_TOLERANCE = 0.08  # a drive's torque is no better, so within this the configuration holds


def _booked_inertia_kgm2(brake: Brake, learned: SavedStops) -> float:
    """Return the inertia to book with: the identified one, where that clearly differs."""
    identified = median(learned.inertias_kgm2 or [brake.inertia_kgm2])
    differs = abs(identified - brake.inertia_kgm2) > _INERTIA_TOLERANCE * brake.inertia_kgm2
    return identified if differs else brake.inertia_kgm2


class TurningStop:
    """This is one engagement with a turning shaft."""

    def __init__(
        self,
        brake: Brake,
        engagement: Engagement,
        readings: list[SpeedReading],
        sign: float,
        instrument: SpeedInstrument,
        learned: SavedStops,
    ) -> None:
        self._brake, self._engagement, self._lag = brake, engagement, instrument.lag
        onset = engagement.onset
        # A speed that has never been negative may have no sign.
        forward_chance = 1.0 if instrument.is_signed else max(0.5, 0.9 - 0.15 * learned.stops)
        self._learned, self._cache_s = learned, instrument.cache_s
        self._period_s, self._seems_helped = instrument.period_s, False
        self._inertia_kgm2 = _booked_inertia_kgm2(brake, learned)
        self._belief, self._forward_chance = load_belief(
            brake, self._inertia_kgm2, onset, engagement.samples, forward_chance * (sign > 0)
        )
        self._rated_rpm_s = brake.speed_rpm / 0.02
        if brake.device.kind != "tooth_clutch":
            self._rated_rpm_s = brake.shaft_torque_nm / self._inertia_kgm2 / physics.RAD_S_PER_RPM
        if sign < 0:
            readings = [SpeedReading(one[0], -one[1], one[2]) for one in readings]
        while len(readings) > 2 and readings[0][1] <= brake.standstill_rpm:
            del readings[0]  # the run began within the window
        while not engagement.seen_to_end and readings[2:] and readings[-1][1] == readings[-2][1]:
            del readings[-1]  # the values stood still before they were lost
        self._readings = readings
        before = [rpm for time_s, rpm, _ in readings if time_s <= onset.cause_s] or [0.0]
        self._last_rpm = before[-1]  # before the cause
        self._moving_readings = sum(
            one[1] > brake.standstill_rpm for one in readings if one[0] > onset.cause_s
        )
        # So few readings cannot tell a ramp from a step, nor the brake's torque from the load.
        self._is_coarse = (
            instrument.period_s > _QUICKEST_PARKING_S
            and self._moving_readings < _LEAST_MEASURED_READINGS
        )
        self._was_slowing = before[-1] <= max(before) - brake.standstill_rpm or (
            len(before) < 2 and not self._is_coarse
        )
        self._torque, self._torque_deviation = expected_torque(
            learned.baseline, max(one[1] for one in readings)
        )
        shares = (1.0, max(0.3, self._torque), self._belief.mean, self._belief.spread)
        expected = Expectation(*(share * self._rated_rpm_s for share in shares))
        self._fitter = StopFitter(
            brake, onset, readings, expected, engagement.conflict is SwitchConflict.OPENING
        )

    def estimate(self) -> Estimate:
        """Return the estimate. Where a drive has helped lately, unclear stops may be its work."""
        estimate = self._by_best_explanation()
        booking, learned = estimate.booking, estimate.learned
        if not booking.stops:
            return estimate
        countdown = max(0, learned.assisted_countdown - 1)
        if booking.method is Method.DRIVE_ASSISTED or self._seems_helped:
            countdown = _STOPS_AFTER_ASSISTED
        if countdown and booking.method is not Method.MEASURED and estimate.shows_onset is None:
            booking = booking._replace(energy_low_j=0.0)
        if countdown == learned.assisted_countdown == 0:
            return estimate
        return estimate._replace(
            booking=booking, learned=replace(learned, assisted_countdown=countdown)
        )

    def _by_best_explanation(self) -> Estimate:
        brake, rated = self._brake, self._rated_rpm_s
        is_unseen = not self._was_slowing and (self._is_coarse or not self._moving_readings)
        if is_unseen and self._last_rpm > brake.still_rpm and brake.device.kind != "tooth_clutch":
            return self._unseen()
        if brake.speed_from == "drive" or brake.device.kind == "tooth_clutch":
            return self._driven(self._fit(Explanation.DRIVEN), None)
        braked = self._fit(Explanation.BRAKED)
        x = braked.motion.x
        least_rpm_s = x[BRAKE] - math.sqrt(braked.covariance[BRAKE, BRAKE])
        most_rpm_s = brake.thresholds.drive_braking_ratio * rated
        too_strong = least_rpm_s > most_rpm_s
        self._seems_helped = x[BRAKE] > _SUSPECT_SHARE * most_rpm_s
        was_ramping = x[RAMP] < -max(0.03 * rated, 3 * math.sqrt(braked.covariance[RAMP, RAMP]))
        is_plain = braked.misfit < GOOD_MISFIT / 2 and not (too_strong or was_ramping)
        if is_plain and self._engagement.conflict is None:
            return self._braked(braked)
        driven = self._fit(Explanation.DRIVEN)
        lead = (driven.cost - braked.cost) / max(1.0, min(driven.misfit, braked.misfit))
        shows_onset = lead > 0 if abs(lead) > _CLEARLY_BETTER else None
        ramp_goes_on = was_ramping and abs(driven.motion.x[LOAD] / x[RAMP] + 1) < 0.3
        if (
            shows_onset is False
            or (lead < _BETTER and too_strong)
            or (not shows_onset and ramp_goes_on)
        ):
            implied_torque = self._implied_torque(driven)
            if too_strong and (shared := self._fit(Explanation.SHARED)).cost < driven.cost:
                driven = shared
            estimate = self._driven(driven, implied_torque)
        elif too_strong:
            estimate = self._driven(braked, x[BRAKE] / rated)
        else:
            estimate = self._braked(braked)
        return estimate._replace(shows_onset=shows_onset)

    def _implied_torque(self, driven: Fit) -> float | None:
        """Return the torque of a stop that is too quick for the brake, and unlike a drive's.

        A drive begins to brake at the command, and a brake only at its onset.
        """
        brake, onset, motion = self._brake, self._engagement.onset, driven.motion
        torque = motion.x[LOAD] / self._rated_rpm_s - self._belief.mean
        if torque <= brake.thresholds.drive_braking_ratio or self._has_collapsed(driven):
            return None
        start_s, error_s = motion.free_s - (brake.speed_delay_s or 0.0), let_go_error_s(driven)
        earliest_s = onset.likely_s - onset.cause_s - 2 * math.hypot(error_s, onset.error_s)
        has_waited = start_s > max(2 * error_s, earliest_s)
        return torque if has_waited or torque > _IMPOSSIBLE_TORQUES else None

    def _has_collapsed(self, fit: Fit) -> bool:
        """Return whether the speed fell to zero at once, as a drive's does when it lets go."""
        motion = fit.motion
        is_steep = motion.x[LOAD] > _IMPOSSIBLE_TORQUES * self._rated_rpm_s
        return is_steep and (
            motion.rest_s - motion.free_s < max(_QUICKEST_RAMP_S, 2 * self._period_s)
            or self._brake.speed_from == "drive"
        )

    def _unseen(self) -> Estimate:
        """Return a stop that fell between two readings, or that the drive ceased to report."""
        brake, gap_s = self._brake, self._engagement.onset.cause_error_s * math.sqrt(12)
        booking = self._from_last_speed(max(one[1] for one in self._readings), 0.0)
        braking_s = self._engagement.onset.likely_s - self._engagement.onset.cause_s
        braking_s += self._last_rpm / self._rated_rpm_s
        self._seems_helped = brake.speed_from == "shaft" and self._period_s < braking_s
        if gap_s > _QUICKEST_PARKING_S and not self._moving_readings:
            if not (nominal.expects_stops(brake) or self._engagement.onset.uncommanded):
                most_j = booking.energy_high_j or 0.0
                return Estimate(nominal.no_slip(most_j, estimated=True), self._learned)
            booking = booking._replace(energy_low_j=0.0)
        return Estimate(booking, self._count())

    def _from_last_speed(self, speed_rpm: float, error_rpm: float) -> Booking:
        margin_rpm = _RANGE_DEVIATIONS * error_rpm + _MOTOR_SLIP_SHARE * self._brake.speed_rpm
        speeds_rpm = (speed_rpm - margin_rpm, speed_rpm, speed_rpm + margin_rpm)
        booking = nominal.stop_by_formula(
            self._brake, Method.LAST_KNOWN_SPEED, speeds_rpm, self._belief, self._inertia_kgm2
        )
        if 0.5 < self._belief.helps_chance < 1:  # the range still holds the other direction
            likely = self._belief._replace(helps_chance=1.0)
            likely_j = nominal.stop_by_formula(
                self._brake, booking.method, speeds_rpm, likely, self._inertia_kgm2
            ).energy_j
            booking = booking._replace(energy_j=likely_j)
        signed_rpm = self._signed(speed_rpm, self._forward_chance)
        return booking._replace(estimated=True, speed_rpm=signed_rpm)

    def _fit(self, explanation: Explanation) -> Fit:
        """Fit with the learned lag. If that fails, someone may have changed the drive's filter."""
        fit = self._fitter.fit(self._lag, explanation)
        unknown = with_given(self._brake, UNKNOWN_LAG)
        is_telling = self._last_rpm > self._crawl_rpm  # a crawl fits almost any filter
        if fit.misfit > 2 * GOOD_MISFIT and self._lag != unknown and is_telling:
            again = self._fitter.fit(unknown, explanation)
            return again if again.misfit < min(GOOD_MISFIT, fit.misfit / 4) else fit
        return fit

    def _braked(self, fit: Fit) -> Estimate:
        """Return a stop that the brake made alone."""
        brake, rated, motion = self._brake, self._rated_rpm_s, fit.motion
        speed_rpm = motion.speed_rpm(motion.onset_s)
        error_rpm = speed_error_rpm(fit, motion.onset_s + motion.rise_s / 2)
        if self._has_parked(fit, speed_rpm, error_rpm):
            return self._parked(fit, speed_rpm + 2 * error_rpm)
        evidence = torque_evidence(fit, rated, self._belief.size)
        division = divide(evidence, self._belief, self._learned.baseline, speed_rpm)
        motion = motion_with_torques(fit, division, rated)
        travel = motion.travel(self._end_s(motion))
        scale = self._inertia_kgm2 * physics.RAD_S_PER_RPM**2 / brake.brakes_on_shaft
        slowing = max(division.brake + division.load, 0.05)
        error = math.hypot(
            2 * error_rpm / speed_rpm,
            (division.load_deviation + 0.1 * abs(division.load)) / max(division.brake, 0.05),
            division.brake_deviation / max(division.brake, 0.05) * division.load / slowing,
        )
        sum_variance = sum(fit.covariance[i, j] for i in (LOAD, BRAKE) for j in (LOAD, BRAKE))
        is_measured = (
            math.sqrt(max(0.0, sum_variance)) < _MEASURED_DEVIATION * rated
            and fit.misfit <= 2 * GOOD_MISFIT
            and self._moving_readings >= _LEAST_MEASURED_READINGS
        )
        forward = division.helps_chance if brake.load == "gravity" else self._forward_chance
        booking = self._booking(
            Method.MEASURED if is_measured else Method.RATED_TORQUE,
            (1 - _WINDAGE_SHARE) * scale * travel.brake_work,
            error,
            motion.speed_rpm(motion.onset_s),
            forward if brake.device.kind == "brake" else self._forward_chance,
        )
        if fit.misfit > 2 * GOOD_MISFIT or not self._moving_readings:
            return Estimate(booking, self._count())
        if is_measured:
            load_is_known = division.load_deviation < 0.25 * self._belief.size + 0.01
            load_nm = abs(division.load) * brake.shaft_torque_nm if load_is_known else None
            torque_nm = max(0.0, division.brake) * brake.torque_nm
            booking = self._with_travel(booking, travel)
            booking = booking._replace(torque_nm=torque_nm, load_torque_nm=load_nm)
        torque = self._torque_of(fit, division, speed_rpm)
        learned = self._count()
        is_telling = speed_rpm > self._crawl_rpm or torque.deviation < _MEASURED_DEVIATION
        if is_telling and not torque.may_be_helped:
            learned = replace(learned, baseline=division.baseline)
        implied = division.brake if is_measured else None
        lag = learned_filter(fit, self._lag) if torque.may_be_helped else learned_lag(fit)
        return Estimate(booking, learned, lag, torque, None, implied)

    def _torque_of(self, fit: Fit, division: Division, speed_rpm: float) -> Torque:
        """Return the torque, with more doubt where the stop is short against what blurs it."""
        rated = self._rated_rpm_s
        gap_s = 2 * max(one.time_error_s for one in self._readings) - self._period_s
        blur_s = max(0.7 * self._cache_s, gap_s)
        if speed_rpm < self._crawl_rpm:
            blur_s += fit.motion.filter_s
        deviation = math.hypot(division.brake_deviation, blur_s * rated / speed_rpm)
        gain, gain_deviation = fit.motion.x[GAIN], math.sqrt(fit.covariance[GAIN, GAIN])
        at_end = division.brake + 2 / 3 * gain / rated
        end_deviation = math.hypot(deviation, 2 / 3 * gain_deviation / rated)
        bias = 0.0
        if Signal.SWITCH not in self._brake.signals:
            # A slow poll leaves each onset wrong alike, and a stop seems longer by twice that.
            slowing = division.brake + division.load
            bias = 2 * _ONSET_BIAS_POLLS * self._brake.poll_s * slowing**2 * rated / speed_rpm
        is_helped = division.brake > self._brake.thresholds.drive_braking_ratio or (
            (self._seems_helped or self._learned.assisted_countdown > 0)
            and deviation >= _MEASURED_DEVIATION
            and self._moving_readings >= _LEAST_MEASURED_READINGS  # fewer teach next to nothing
        )
        return Torque(speed_rpm, division.brake, deviation, at_end, end_deviation, bias, is_helped)

    def _driven(self, fit: Fit, implied_torque: float | None) -> Estimate:
        """Return a stop in which the drive set the speed, or ceased to report it."""
        brake, motion = self._brake, fit.motion
        free_rpm, free_error_rpm = motion.speed_rpm(motion.free_s), speed_error_rpm(fit, 0.0)
        has_collapsed = self._has_collapsed(fit)
        if brake.device.kind == "tooth_clutch":
            speed_rpm = self._signed(max(0.0, free_rpm - 2 * free_error_rpm), self._forward_chance)
            return Estimate(nominal.no_slip()._replace(speed_rpm=speed_rpm), self._learned)
        if brake.speed_from == "drive" or (has_collapsed and free_rpm > self._crawl_rpm):
            if free_rpm <= brake.still_rpm or self._has_parked(fit, free_rpm, free_error_rpm):
                return self._parked(fit, free_rpm)
            booking = self._from_last_speed(free_rpm, free_error_rpm)
            if brake.speed_from == "shaft" or not has_collapsed:  # the drive may have braked
                booking = booking._replace(energy_low_j=0.0)
            return Estimate(booking, self._count(), learned_lag(fit))
        speed_rpm = motion.speed_rpm(motion.onset_s)
        error_rpm = speed_error_rpm(fit, motion.onset_s + motion.rise_s / 2)
        if self._has_parked(fit, speed_rpm, error_rpm):
            return self._parked(fit, speed_rpm + 2 * error_rpm)
        travel = motion.travel(self._end_s(motion))
        torque = self._torque if self._learned.baseline else 1.0
        energy_j = torque * brake.torque_nm * physics.RAD_S_PER_RPM * travel.braked_rpm_seconds
        error = math.hypot(2 * error_rpm / speed_rpm, self._torque_deviation / torque)
        booking = self._booking(
            Method.DRIVE_ASSISTED, energy_j, error, speed_rpm, self._forward_chance
        )
        booking = self._with_travel(booking, travel)
        return Estimate(booking, self._count(), learned_lag(fit), implied_torque=implied_torque)

    def _has_parked(self, fit: Fit, speed_rpm: float, error_rpm: float) -> bool:
        """Return whether the shaft stood at the onset, or the drive may have brought it to rest."""
        motion, standstill_rpm = fit.motion, self._brake.standstill_rpm
        if not self._was_slowing:
            return speed_rpm <= standstill_rpm
        if self._brake.speed_from == "drive" and motion.x[LOAD] < -_TAIL_SHARE * motion.x[RAMP]:
            return True  # a drive that lets go falls faster than its ramp; only a filter is slower
        # What the fit takes for the filter's share of the reading is no more than an estimate.
        uncertainty_rpm = 2.5 * error_rpm + 0.25 * max(0.0, self._last_rpm - speed_rpm)
        if motion.x[BRAKE] + motion.x[LOAD] < 0.3 * self._rated_rpm_s:
            uncertainty_rpm = max(uncertainty_rpm, self._crawl_rpm)  # no brake has made that stop
        return speed_rpm <= max(standstill_rpm, min(uncertainty_rpm, self._parking_rpm))

    def _parked(self, fit: Fit, most_rpm: float) -> Estimate:
        most_j = physics.kinetic_energy_j(self._inertia_kgm2, min(most_rpm, self._parking_rpm))
        booking = nominal.no_slip(most_j / self._brake.brakes_on_shaft)._replace(speed_rpm=0.0)
        return Estimate(booking, self._learned, learned_filter(fit, self._lag))

    def _booking(
        self, method: Method, energy_j: float, error: float, speed_rpm: float, forward: float
    ) -> Booking:
        factor = 1 + _RANGE_DEVIATIONS * min(math.hypot(error, _LEAST_ERROR_SHARE), 2.0)
        return Booking(
            0.0,
            method,
            energy_j,
            stops=1,
            estimated=self._is_coarse or not self._engagement.seen_to_end,
            speed_rpm=self._signed(speed_rpm, forward),
            energy_low_j=energy_j / factor,
            energy_high_j=energy_j * factor,
        )

    def _with_travel(self, booking: Booking, travel: Travel) -> Booking:
        if not self._engagement.seen_to_end:
            return booking
        return booking._replace(braking_time_s=travel.duration_s, angle_deg=6 * travel.rpm_seconds)

    @property
    def _crawl_rpm(self) -> float:
        return _CRAWL_SHARE * self._brake.speed_rpm

    @property
    def _parking_rpm(self) -> float:
        return _PARKING_SHARE * self._brake.speed_rpm

    @staticmethod
    def _signed(speed_rpm: float, forward_chance: float) -> float:
        return speed_rpm if forward_chance >= 0.5 else -speed_rpm

    def _count(self) -> SavedStops:
        return replace(self._learned, stops=min(self._learned.stops + 1, 1000))

    def _end_s(self, motion: Motion) -> float:
        """Return when the friction ended, in the motion's time. A weak brake's is bounded too."""
        engagement, cause_s = self._engagement, self._engagement.onset.cause_s
        if engagement.broken_off_s is not None:
            return engagement.broken_off_s - cause_s + motion.delay_s
        seen_s = self._readings[-1][0] - cause_s
        return seen_s + 3 * motion.speed_rpm(seen_s) / self._rated_rpm_s
