"""Seeded machines with the loads and instruments of real plants, healthy or with a true fault."""

import math
from dataclasses import replace
from random import Random
from typing import NamedTuple

from brakewatch.simulator.condition import Condition, Instruments, healthy_condition
from brakewatch.simulator.machine import TURNING_RPM, Machine, TrueEngagement, Truth, poll
from brakewatch.simulator.magnet import drop_out_s, pull_in_s
from brakewatch.simulator.programme import Cycle, Ending, inch
from brakewatch_models import catalog
from brakewatch_models.brake import Brake
from brakewatch_models.physics import RAD_S_PER_RPM
from brakewatch_models.signals import Sample
from tests.support.brakes import make_brake

# Any one of a fault's alarms will do.
EXPECTED_ALARMS = {
    "weak_lining": {"torque_low"},
    "slipping_load": {"slipping"},
    "dragging": {"dragging"},  # jammed closed, and the drive starts all the same
    "jammed_closed": {"fails_to_release"},  # and the drive does not start
    "jammed_open": {"fails_to_engage", "slipping"},
    "open_coil": {"coil_open"},
}
FAULTS = list(EXPECTED_ALARMS)
CYCLES = 12
FINAL_REST_S = 4.0
AFTER_FAULT_S = 8.0
WEAK_STOPS = 10
WEAK_SHARES = {"spring": 0.45, "power_on": 0.35}  # a new power-on type may have only 0.6
SIGNAL_CHANCES = {
    "switch": 0.6,
    "coil_current": 0.7,
    "motor_torque": 0.35,
    "load_torque": 0.2,
    "reverse": 0.35,
    "moving": 0.3,
    "counter": 0.3,
    "heartbeat": 0.3,
}
ROLE_WEIGHTS = {"stopping": 68, "holding": 14, "power_on": 10, "clutch": 8}
_EXACT_S = 0.005  # how closely a fault's first moment is sought


class FieldRun(NamedTuple):
    brake: Brake  # as its user configured it
    samples: list[Sample]
    truth: Truth
    engagements: list[TrueEngagement]
    condition: Condition  # as it was at the end
    cycles: list[Cycle]
    fault_s: float | None = None  # the first moment at which ideal instruments could show it
    expected_alarms: frozenset[str] = frozenset()
    begins_s: float | None = None  # when the fault arose


def healthy_run(seed, *, harsh=False, endings=None):
    """With `harsh`, some machines also inch, sit behind a gateway, or have a PLC that pauses."""
    random = Random(f"healthy {seed}")
    plan = _Plan(random, ROLE_WEIGHTS)
    if endings and plan.role in ("stopping", "power_on"):
        plan.endings = endings
    brake = plan.brake()
    cycles = plan.cycles(CYCLES)
    if plan.role == "holding" and plan.speed_from == "shaft" and random.random() < 0.5:
        cycles[-1] = cycles[-1]._replace(ending=Ending.BRAKE)  # its one emergency stop
    condition = _harshen(plan, cycles) if harsh else plan.condition
    machine = Machine(brake, cycles, condition, seed=seed, counter=random.randrange(2**16))
    samples = list(poll(machine, brake.poll_s, aftermath_s=FINAL_REST_S, seed=seed))
    return FieldRun(brake, samples, machine.truth, list(machine.engagements), condition, cycles)


def with_late_replies(run, seed):
    """One reply in twenty takes up to 0.5 s. It has the time of its arrival, and polls wait."""
    random, samples = Random(f"late {seed}"), []
    for sample in run.samples:
        if not samples or sample.time_s > samples[-1].time_s:
            late_s = _sometimes(random, 0.05, 0.0, 0.5)
            samples.append(sample._replace(time_s=sample.time_s + late_s))
    return run._replace(samples=samples)


def faulty_run(seed, fault):
    random = Random(f"{fault} {seed}")
    healthy = random.randint(0, 6)
    plan = _plan_that_shows(fault, healthy, random)
    brake, cycles = plan.brake(), plan.cycles(healthy + WEAK_STOPS)
    cycles[healthy:] = _faulty_cycles(fault, cycles[healthy:])
    if fault == "slipping_load" and healthy:
        cycles[-1] = cycles[-1]._replace(load_share=random.uniform(0.6, 1))
    counter = random.randrange(2**16)

    def new_machine(programme):
        return Machine(brake, programme, plan.condition, seed=seed, counter=counter)

    # The truth does not depend on the polls, so rehearsals can find the moments.
    rehearsal = new_machine(cycles[:healthy])
    rested_s = _first_s(rehearsal, lambda m: m.finished) if healthy else 0.0
    begins_s = rested_s + (random.uniform(0.5, 4) if fault == "slipping_load" else 0.3)
    rehearsal = new_machine(cycles)
    rehearsal.advance(begins_s)
    if fault == "jammed_open":
        begins_s = _first_s(rehearsal, lambda m: not m.closed) + 0.05
    faulty = _with_fault(fault, plan.condition, brake, cycles, random)
    rehearsal.advance(begins_s)
    rehearsal.condition = faulty
    fault_s = _shows_s(fault, rehearsal)
    end_s = fault_s + AFTER_FAULT_S
    if fault == "weak_lining":
        end_s = _first_s(rehearsal, lambda m: m.finished) + FINAL_REST_S

    machine = new_machine(cycles)
    # `poll` may run a fifth of a period late, and must not pass the fault's beginning.
    before = list(poll(machine, brake.poll_s, until_s=begins_s - 0.2 * brake.poll_s, seed=seed))
    machine.advance(begins_s)
    machine.condition = faulty
    due_s = (len(before) + 1) * brake.poll_s
    samples = before + [
        machine.sample(at_s) for at_s in _polls(due_s, begins_s, end_s, brake, random)
    ]
    engagements, alarms = list(machine.engagements), frozenset(EXPECTED_ALARMS[fault])
    return FieldRun(
        brake, samples, machine.truth, engagements, faulty, cycles, fault_s, alarms, begins_s
    )


def _polls(due_s, not_before_s, end_s, brake, random):
    while due_s < end_s:
        yield max(not_before_s, due_s + random.uniform(0, 0.2 * brake.poll_s))
        due_s += brake.poll_s


def _role(device):
    if device.kind != "brake":
        return device.kind
    if device.actuation == "power_on":
        return "power_on"
    return "holding" if device.use == "holding" else "stopping"


def _sometimes(random, chance, low, high):
    return random.uniform(low, high) if random.random() < chance else 0.0


class _Plan:
    """The choices that make one machine. A fault may amend them before the brake is built."""

    def __init__(self, random, role_weights):
        self.random = random
        (self.role,) = random.choices(list(role_weights), role_weights.values())
        devices = catalog.devices()
        self.device = device = random.choice([d for d in devices.values() if _role(d) == self.role])
        self.coil = random.choice(catalog.coils()[device.model])
        self.keys = {"voltage_v": self.coil.voltage_v}
        self.torque_nm = device.torque_nm or round(random.uniform(5, 200))
        self.speed_rpm = round(random.uniform(0.35, 1) * min(0.75 * (device.max_rpm or 3000), 2900))
        self.braking_s = math.exp(random.uniform(math.log(0.2), math.log(1.4)))
        self.load_share = random.uniform(0.05, 0.45)
        self.poll_s = random.choice((0.01, 0.02, 0.05, 0.1, round(random.uniform(0.01, 0.1), 3)))
        is_clutch = self.role == "clutch"
        self.load = "gravity" if not is_clutch and random.random() < 0.6 else "friction"
        self.brakes = 2 if not is_clutch and random.random() < 0.12 else 1
        self.switching = "ac" if device.actuation == "spring" and random.random() < 0.35 else "dc"

        (self.speed_from,) = random.choices(("shaft", "drive", None), (75, 11, 14))
        self.signals = {name for name, chance in SIGNAL_CHANCES.items() if random.random() < chance}
        if is_clutch:  # its speed is slip, of which a drive knows nothing
            self.speed_from = self.speed_from and "shaft"
            self.signals -= {"motor_torque", "moving", "reverse"}
        self.endings = self._endings()
        self.lowest_speed_share = random.choice((0.4, 0.4, 0.97))
        self.lowest_load_share = random.choice((0.05, 0.05, 0.05, 1.0))
        self.condition = self._condition()

    def _endings(self):
        if self.role == "holding":
            return [Ending.PARK]
        if self.role == "clutch":
            return [Ending.BRAKE]
        stop, park = [Ending.BRAKE], [Ending.PARK]
        if self.speed_from is None and "moving" not in self.signals:
            return self.random.choice((stop, stop, stop, park))  # `stops_at_speed` says which
        mixed = 3 * stop + 2 * park
        return self.random.choice((stop, stop, mixed, [*mixed, Ending.ASSIST], stop + 3 * park))

    def _condition(self):
        random = self.random
        instruments = Instruments(
            speed_filter_s=random.choice((0.0, 0.0, 0.5, *(random.uniform(0.02, 0.5),) * 2)),
            speed_delay_s=_sometimes(random, 0.5, 0.005, 0.1),
            speed_update_s=_sometimes(random, 0.5, 0.02, 0.25),
            speed_step_rpm=random.choice((0.0, 1.0)),
            unsigned_speed=random.random() < 0.2,
            false_zero_chance=_sometimes(random, 0.15, 0.002, 0.02),
            lowest_frequency_share=random.uniform(2, 3) / 50,
            current_filter_s=_sometimes(random, 0.45, 0.02, 0.3),
            current_offset_share=_sometimes(random, 0.5, -0.02, 0.05),
            heartbeat_s=random.choice((0.01, 0.1, 0.25)),
        )
        return replace(
            healthy_condition(random),
            torque_share=random.uniform(0.9, 1.3),
            torque_fall=_sometimes(random, 0.75, 0, 1),
            torque_scatter_share=random.uniform(0.01, 0.04),
            air_gap_share=random.uniform(1, 1.25),
            gap_reluctance_share=random.uniform(0.35, 0.6),
            pulls_in_at_share=random.uniform(0.48, 0.57),
            torque_noise_share=random.uniform(0.002, 0.008),
            instruments=instruments,
        )

    def brake(self):
        shaft_nm = self.brakes * self.torque_nm
        inertia_kgm2 = self.braking_s * shaft_nm / (self.speed_rpm * RAD_S_PER_RPM)
        is_blind = self.speed_from is None and "moving" not in self.signals
        brake = make_brake(
            self.device.model,
            signals={"command", *self.signals, *(["speed"] if self.speed_from else [])},
            poll_s=self.poll_s,
            torque_nm=self.torque_nm,
            speed_rpm=self.speed_rpm,
            inertia_kgm2=inertia_kgm2,
            load_torque_nm=0.0,
            load=self.load,
            switching=self.switching,
            speed_from=self.speed_from or "shaft",
            brakes_on_shaft=self.brakes,
            stops_at_speed=Ending.BRAKE in self.endings if is_blind else None,
            **self.keys,
        )
        # No designer lets the load change the speed by over a quarter before the brake bites.
        engage_s = pull_in_s(brake) if brake.closes_when_on else drop_out_s(brake)
        free_s = 1.3 * engage_s + brake.torque_rise_s / 2 + 0.025
        load_share = min(self.load_share, 0.25 * self.braking_s / free_s)
        return replace(brake, load_torque_nm=load_share * shaft_nm)

    def cycles(self, count):
        random = self.random
        return [
            Cycle(
                (1 if self.role == "clutch" else random.choice((1, -1)))
                * random.uniform(self.lowest_speed_share, 1)
                * self.speed_rpm,
                rest_s=random.uniform(0.5, 4),
                run_s=random.uniform(0.6, 3),
                ramp_s=random.uniform(0.5, 1.5),
                ending=random.choice(self.endings),
                load_share=random.uniform(self.lowest_load_share, 1),
            )
            for _ in range(count)
        ]


def _harshen(plan, cycles):
    """Turn some of the cycles into jogs, and return a condition with a gateway or pauses."""
    random = plan.random
    if plan.role == "stopping" and Ending.BRAKE in plan.endings and random.random() < 0.4:
        first = random.randrange(CYCLES - 4)
        jog = inch(0.25 * cycles[first].speed_rpm, cycles[first].load_share)
        cycles[first : first + 4] = [jog] * 4
    starts_s = [random.uniform(5, 25), random.uniform(30, 50)] if random.random() < 0.4 else []
    instruments = replace(
        plan.condition.instruments,
        gateway_s=_sometimes(random, 0.4, 0.1, 0.5),
        pauses=tuple((start_s, start_s + random.uniform(0.2, 0.7)) for start_s in starts_s),
    )
    return replace(plan.condition, instruments=instruments)


def _plan_that_shows(fault, healthy_cycles, random):
    """Return a machine with at least the signals and the work that can show this fault."""
    unfit = {"weak_lining": {"holding"}, "slipping_load": {"clutch"}, "dragging": {"clutch"}}
    roles = {role: n for role, n in ROLE_WEIGHTS.items() if role not in unfit.get(fault, ())}
    plan = _Plan(random, roles)
    if fault == "weak_lining":
        plan.speed_from = "shaft"
        plan.load_share = min(plan.load_share, 0.25)  # so that it still stops every load
    if fault in ("slipping_load", "dragging") and "moving" not in plan.signals:
        plan.speed_from = "shaft"
    if fault == "slipping_load":
        plan.load, plan.load_share = "gravity", max(plan.load_share, 0.2)
    if fault == "open_coil":
        plan.signals.add("coil_current")
        if plan.coil.rated_current_a is None:
            plan.keys["current_a"] = 0.8
    if fault == "jammed_open" and plan.load == "gravity" and plan.speed_from == "shaft":
        plan.load_share = max(plan.load_share, 0.2)  # the falling load shows it
    elif fault == "jammed_closed" and healthy_cycles >= 3 and _could_show_dip(plan):
        plan.signals.add("coil_current")
        plan.poll_s = min(0.01, plan.device.pull_in_s / 20)
        instruments = replace(plan.condition.instruments, current_filter_s=0.0)
        plan.condition = replace(plan.condition, ripple_share=0.01, instruments=instruments)
    elif fault in ("jammed_open", "jammed_closed", "dragging"):
        plan.signals.add("switch")
    return plan


def _could_show_dip(plan):
    is_slow = plan.device.actuation == "spring" and (plan.device.pull_in_s or 0) >= 0.07
    return is_slow and plan.coil.rated_current_a and "switch" not in plan.signals


def _faulty_cycles(fault, cycles):
    first = cycles[0]
    match fault:
        case "weak_lining":
            return [cycle._replace(ending=Ending.BRAKE) for cycle in cycles]
        case "slipping_load":
            return []
        case "dragging":
            return [first._replace(run_s=first.run_s + 1.5)]
        case "jammed_open":
            return [first._replace(load_share=max(first.load_share, 0.6))]
        case _:  # the PLC waits some seconds in vain, and does not start the drive
            return [first._replace(speed_rpm=0.0, run_s=3.0, ending=Ending.BRAKE)]


def _with_fault(fault, condition, brake, cycles, random):
    match fault:
        case "weak_lining":
            return replace(condition, torque_share=WEAK_SHARES[brake.device.actuation])
        case "slipping_load":
            load_nm = brake.load_torque_nm * (cycles[-1].load_share if cycles else 1.0)
            held_nm = random.uniform(0.3, 0.75) * load_nm
            return replace(condition, torque_share=held_nm / brake.shaft_torque_nm)
        case "open_coil":
            return replace(condition, coil_open=True)
        case _:
            return replace(condition, armature_stuck=True)


def _shows_s(fault, machine):
    """Run a machine that has just got the fault, until ideal instruments could show it."""
    brake, operations = machine.brake, machine.truth.operations
    opens_s, closes_s = pull_in_s(brake), drop_out_s(brake)
    if brake.closes_when_on:
        opens_s, closes_s = closes_s, opens_s
    match fault:
        case "weak_lining":
            return _first_s(machine, lambda m: m.truth.operations > operations)
        case "slipping_load" | "dragging":
            return _first_s(machine, lambda m: abs(m.speed_rpm) > TURNING_RPM)
        case "jammed_closed":
            return _first_s(machine, lambda m: m.commanded_open) + opens_s
        case "jammed_open":
            return _first_s(machine, lambda m: not m.commanded_open) + closes_s
        case _:
            return _first_s(machine, lambda m: m.commanded_open != brake.closes_when_on)


def _first_s(machine, is_reached):
    while not is_reached(machine):
        assert machine.time_s < 600, "it never came to that"
        machine.advance(machine.time_s + _EXACT_S)
    return machine.time_s
