"""This is the brake's state machine: its phases, and the one table of transitions between them.

Theory of operation. Three witnesses speak at each evaluated sample, and each can be wrong:

- `Armature` says whether the brake is open or closed, from the switch, the current or the time.
- The command says which of the two the PLC wants.
- A `ShaftWitness` says what the shaft does while the brake is closed, from `speed` or `moving`.

Each states a trigger, and the table gives the next phase. A trigger that a phase does not list
changes nothing. A healthy brake goes round RELEASED, ENGAGING, STOPPING, HOLDING and RELEASING.
Leaving STOPPING ends an engagement, which is then estimated as a whole. In the three phases of
forced slip every sample is evaluated, and the angle turned is reported each second.
`BrakeState` applies the table.
"""

from enum import StrEnum, auto


class Phase(StrEnum):
    """This says what the brake is doing."""

    UNKNOWN = auto()  # the command is not being read
    RELEASED = auto()  # open, as commanded
    ENGAGING = auto()  # still open, though commanded closed
    STOPPING = auto()  # closed, and the shaft has not yet been seen to rest
    HOLDING = auto()  # closed as commanded, with the shaft at rest
    RELEASING = auto()  # still closed and at rest, though commanded open
    SLIPPING = auto()  # closed as commanded, but the shaft creeps or fails to slow
    DRAGGING = auto()  # still closed though commanded open, and the shaft is driven through it
    RUNNING_DOWN = auto()  # closed, and slowing a shaft that was dragged or that dropped


class Trigger(StrEnum):
    """This says what a witness states."""

    COMMAND_LOST = auto()
    COMMANDED_OPEN = auto()
    COMMANDED_CLOSED = auto()
    OPENED = auto()
    CLOSED = auto()
    MAY_HAVE_CLOSED = auto()  # the command has ended a release that only the switch denied
    SHAFT_RESTS = auto()
    SHAFT_DROPS = auto()  # it has left standstill while the torque was still rising
    SHAFT_CREEPS = auto()  # it has left standstill under the full torque
    SHAFT_FAILS_TO_SLOW = auto()
    SHAFT_LOST = auto()


_P, _T = Phase, Trigger
_FROM_OPEN = {_T.COMMAND_LOST: _P.UNKNOWN, _T.CLOSED: _P.STOPPING}
_FROM_CLOSED = {_T.COMMAND_LOST: _P.UNKNOWN, _T.OPENED: _P.RELEASED, _T.SHAFT_LOST: _P.STOPPING}

TRANSITIONS: dict[Phase, dict[Trigger, Phase]] = {
    _P.UNKNOWN: {_T.OPENED: _P.RELEASED, _T.CLOSED: _P.STOPPING},
    _P.RELEASED: _FROM_OPEN | {_T.COMMANDED_CLOSED: _P.ENGAGING},
    _P.ENGAGING: _FROM_OPEN | {_T.COMMANDED_OPEN: _P.RELEASED},
    _P.STOPPING: _FROM_CLOSED | {_T.SHAFT_RESTS: _P.HOLDING, _T.SHAFT_FAILS_TO_SLOW: _P.SLIPPING},
    _P.HOLDING: _FROM_CLOSED
    | {
        _T.COMMANDED_OPEN: _P.RELEASING,
        _T.SHAFT_DROPS: _P.RUNNING_DOWN,
        _T.SHAFT_CREEPS: _P.SLIPPING,
    },
    _P.RELEASING: _FROM_CLOSED
    | {
        _T.COMMANDED_CLOSED: _P.HOLDING,
        _T.MAY_HAVE_CLOSED: _P.STOPPING,
        _T.SHAFT_DROPS: _P.DRAGGING,
        _T.SHAFT_CREEPS: _P.DRAGGING,
    },
    _P.SLIPPING: _FROM_CLOSED | {_T.SHAFT_RESTS: _P.HOLDING, _T.COMMANDED_OPEN: _P.DRAGGING},
    _P.DRAGGING: _FROM_CLOSED
    | {
        _T.SHAFT_RESTS: _P.RELEASING,
        _T.COMMANDED_CLOSED: _P.RUNNING_DOWN,
        _T.MAY_HAVE_CLOSED: _P.STOPPING,
    },
    _P.RUNNING_DOWN: _FROM_CLOSED
    | {
        _T.SHAFT_RESTS: _P.HOLDING,
        _T.SHAFT_FAILS_TO_SLOW: _P.SLIPPING,
        _T.COMMANDED_OPEN: _P.DRAGGING,
    },
}

AT_REST_PHASES = frozenset({_P.HOLDING, _P.RELEASING})
FORCED_SLIP_PHASES = frozenset({_P.SLIPPING, _P.DRAGGING, _P.RUNNING_DOWN})
