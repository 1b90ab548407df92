"""Give an evaluation the JSON shape that `status` and the API have too."""

from brakewatch.outputs.documents import Document, booking_document, brake_document
from brakewatch.replay.evaluation import Evaluation
from brakewatch_models.events import Booking


def evaluation_document(evaluation: Evaluation) -> Document:
    """Return the brake's status document, with the recording's bookings, alarms and notes."""
    recording, status, findings = evaluation.recording, evaluation.status, evaluation.findings

    def booking(one: Booking) -> Document:
        at_s = round(findings.at_s(one), 4)
        return booking_document(one) | {"time": evaluation.date(at_s), "at_s": at_s}

    document = brake_document(status)
    for alarm, state in zip(document["alarms"], status.alarms, strict=True):
        if state.raised_unix_s is not None:
            alarm["raised"] = evaluation.date(state.raised_unix_s - findings.start_unix_s)
    return document | {
        "last_stop": status.last_stop and booking(status.last_stop),
        "alarms_raised": [alarm.key for alarm in findings.raised],
        "alarm_episodes": [
            {
                "name": episode.alarm.key,
                "time": evaluation.date(episode.raised_s),
                "at_s": round(episode.raised_s, 4),
                "cleared_at_s": episode.cleared_s and round(episode.cleared_s, 4),
                "message": episode.message,
            }
            for episode in findings.episodes
        ],
        "peak_duty_ratio": findings.peak_duty and findings.peak_duty[0],
        "life_at_this_rate_s": evaluation.life_at_this_rate_s,
        "bookings": [booking(one) for one in findings.bookings],
        "recording": {
            "layout": recording.layout,
            "rows": recording.rows,
            "start": evaluation.date(0),
            "duration_s": round(recording.duration_s, 4),
            "sample_period_s": recording.period_s,
            "on_change": recording.on_change,
            "columns": {signal: column.column for signal, column in recording.columns.items()},
        },
        "assumed": evaluation.assumed,
        "notes": evaluation.notes,
    }
