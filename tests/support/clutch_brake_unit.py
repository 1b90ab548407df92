"""A simulated 125-10 unit: two friction torques on one output shaft, integrated in small steps."""

import math
from typing import NamedTuple

INERTIA_KGM2, SPEED_RPM, TORQUE_NM = 0.021, 750, 20
STEP_S = 0.0005
# Pull-in, the rise to 80% and the decay to 10%, with DC-side switching.
TIMES_S = {"clutch": (0.025, 0.038, 0.05), "brake": (0.018, 0.038, 0.03)}
# Friction scatters, so one of the two is always the stronger.
STRENGTHS = {"clutch": 1.03, "brake": 0.97}


class Run(NamedTuple):
    rows: list  # the time, then the command and slip speed of the clutch and of the brake
    energy_j: dict


def simulate(wait_s, *, decay_factor=1, cycles=4, poll_s=0.02, phase_s=0.0):
    """Each part is switched on `wait_s` after the other was switched off: below 0, before it."""
    input_rad_s, output_rad_s = SPEED_RPM * math.tau / 60, 0.0
    share = {"clutch": 0.0, "brake": 1.0}
    on_for_s = {"clutch": 0.0, "brake": 1.0}
    run, poll_at_s = Run([], dict.fromkeys(share, 0.0)), phase_s
    for step in range(round((4 * cycles + 2) / STEP_S)):
        time_s = step * STEP_S
        wanted = {"clutch": lambda at_s: 1.003 <= at_s % 4 < 3.003 and at_s < 4 * cycles}
        wanted["brake"] = lambda at_s, clutch=wanted["clutch"]: not clutch(at_s)
        join = any if wait_s < 0 else all
        on = {part: join((it(time_s), it(time_s - abs(wait_s)))) for part, it in wanted.items()}
        for part, (pull_in_s, rise_s, decay_s) in TIMES_S.items():
            on_for_s[part] = on_for_s[part] + STEP_S if on[part] else 0.0
            if on_for_s[part] > pull_in_s:
                share[part] = min(1.0, share[part] + 0.8 * STEP_S / rise_s)
            else:
                share[part] = max(0.0, share[part] - 0.9 * STEP_S / (decay_s * decay_factor))
        torque_nm = {part: TORQUE_NM * share[part] * STRENGTHS[part] for part in share}
        output_rad_s += (torque_nm["clutch"] - torque_nm["brake"]) / INERTIA_KGM2 * STEP_S
        output_rad_s = min(max(output_rad_s, 0.0), input_rad_s)
        slip = {"clutch": input_rad_s - output_rad_s, "brake": output_rad_s}
        for part in share:
            run.energy_j[part] += torque_nm[part] * slip[part] * STEP_S
        if time_s >= poll_at_s:
            poll_at_s += poll_s
            run.rows.append((time_s, *(v for p in share for v in (on[p], slip[p] * 60 / math.tau))))
    return run


def configuration(switching="dc", speed=False):
    text = ""
    for part in TIMES_S:
        text += (
            f'[brakes.{part}]\nmodel = "125-10-12"\nkind = "{part}"\npart_of = "feeder"\n'
            f'inertia_kgm2 = {INERTIA_KGM2}\nspeed_rpm = {SPEED_RPM}\nswitching = "{switching}"\n'
            f'columns.command = {{ column = "{part}_on" }}\n'
        )
        text += f'columns.speed = {{ column = "{part}_slip" }}\n' * speed
    return text


def csv_text(run, speed=False):
    lines = [("time_s", "clutch_on", "clutch_slip", "brake_on", "brake_slip")]
    lines += [[f"{value:.4f}" for value in row] for row in run.rows]
    kept = range(5) if speed else (0, 1, 3)
    return "".join(",".join(line[at] for at in kept) + "\n" for line in lines)
