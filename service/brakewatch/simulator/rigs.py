"""Define the simulated plant's machines: how each is configured, wired and worked."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from brakewatch.config.brake_builder import BrakeBuilder
from brakewatch.config.brake_table import BrakeTable
from brakewatch.config.problems import Problems
from brakewatch.simulator.condition import Condition, Instruments
from brakewatch.simulator.programme import Cycle, Ending
from brakewatch_models.brake import Brake
from brakewatch_models.signals import Signal

USUAL_SIGNALS = frozenset({Signal.COMMAND, Signal.SWITCH, Signal.COIL_CURRENT})


class Rig(NamedTuple):
    """A rig describes one simulated machine: its brake, signals, cycles and condition."""

    name: str
    keys: Mapping[str, str | float]  # of its table in the configuration
    signals: frozenset[Signal]
    cycles: tuple[Cycle, ...]  # repeated for ever
    condition: Condition = Condition()
    over_opcua: bool = False  # which source its configuration names; both serve it

    def brake(self) -> Brake:
        """Return the brake that the rig's keys configure. Raises InputError if they are bad."""
        problems = Problems(Path("the simulated plant"))
        brake = BrakeBuilder(self.name, BrakeTable.model_validate(self.keys), problems).build()
        problems.raise_if_any()
        assert brake is not None
        return replace(brake, signals=self.signals)


# The makers' worked example: a fixed load, on ideal instruments.
HOIST = Rig(
    "hoist",
    {
        "model": "BXL-12-10",
        "description": "Simulated goods hoist",
        "voltage_v": 24,
        "inertia_kgm2": 0.028,
        "speed_rpm": 1800,
        "load_torque_nm": 2.45,
        "load": "gravity",
    },
    USUAL_SIGNALS | {Signal.SPEED},
    (Cycle(1800, rest_s=1.5, run_s=2.0), Cycle(-1800, rest_s=4.0, run_s=2.0)),
    Condition(coil_c=55),
)

HOIST_BEHIND_DRIVE = HOIST._replace(
    keys={
        **HOIST.keys,
        "description": "Simulated goods hoist with a varying load, whose drive filters the speed",
        "load_torque_nm": 5.0,
    },
    cycles=tuple(
        Cycle(speed_rpm, rest_s=rest_s, run_s=2.0, ramp_s=0.8, load_share=load_share)
        for load_share in (0.8, 0.15, 1.0, 0.45, 0.05, 0.6)
        for speed_rpm, rest_s in ((1800, 3.0), (-1800, 4.0))
    ),
    condition=Condition(
        coil_c=55,
        torque_share=1.1,
        torque_fall=0.4,
        torque_scatter_share=0.02,
        instruments=Instruments(speed_filter_s=0.5),
    ),
)

CRANE = Rig(
    "crane",
    {
        "model": "SAB-60",
        "description": "Simulated crane travel, with no speed signal",
        "voltage_v": 190,
        "inertia_kgm2": 0.58,
        "speed_rpm": 1450,
        "load_torque_nm": 18,
        "load": "friction",
    },
    USUAL_SIGNALS,
    (Cycle(1450, rest_s=2, run_s=3, ramp_s=2), Cycle(-1450, rest_s=60, run_s=3, ramp_s=2)),
    # Its gap is worn to 0.64 mm, where its history ends.
    Condition(coil_c=70, ripple_share=0.05, air_gap_share=0.64 / 0.3, pulls_in_at_share=0.47),
)

_PARK = Cycle(3000, rest_s=1.0, run_s=0.6, ramp_s=0.3, ending=Ending.PARK)
_COOLDOWN_S = 40
SERVO = Rig(
    "servo",
    {
        "model": "BXR-050-10LE",
        "description": "Simulated servo axis that parks, with an emergency stop now and then",
        "voltage_v": 24,
        "inertia_kgm2": 0.0036,
        "speed_rpm": 3000,
        "load_torque_nm": 0.3,
        "load": "friction",
        "cooldown_s": _COOLDOWN_S,
    },
    frozenset({Signal.COMMAND, Signal.COIL_CURRENT, Signal.SPEED}),
    (
        _PARK,
        _PARK._replace(ending=Ending.BRAKE),
        _PARK._replace(rest_s=_COOLDOWN_S + 5),
        *(_PARK, _PARK._replace(speed_rpm=-3000)) * 25,
    ),
    over_opcua=True,
)

_INDEX = Cycle(1450, rest_s=0.4, run_s=0.2, ramp_s=0.3)
CONVEYOR = Rig(
    "conveyor",
    {
        "model": "BXW-05-10H",
        "description": "Simulated indexing conveyor, worked too hard in bursts",
        "voltage_v": 24,
        "inertia_kgm2": 0.003,
        "speed_rpm": 1450,
        "load_torque_nm": 0.4,
        "load": "friction",
    },
    USUAL_SIGNALS | {Signal.MOVING, Signal.COUNTER},
    (*(_INDEX,) * 16, _INDEX._replace(rest_s=70)),
    Condition(coil_c=95),
)

PLANT = (HOIST_BEHIND_DRIVE, CRANE, SERVO, CONVEYOR)
