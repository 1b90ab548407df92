"""Grafana's JSON for the few kinds of panel that the dashboards use.

Control-room habits: grey while all is well, colour only for trouble and always with a word or a
figure, and "unknown" rather than an old value. So figures come from instant queries.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

Json = dict[str, Any]

DATASOURCE = {"type": "prometheus", "uid": "${datasource}"}
GRID_WIDTH = 24
GREY, SLATE, PLAIN = "#8e949c", "#5d7389", "text"
RED, ORANGE, YELLOW, BLUE, PURPLE = "red", "orange", "dark-yellow", "blue", "purple"
# Or a brake named 007 would be shown, and linked to, as 7.
_TEXT: Json = {"unit": "string", "noValue": ""}


class Column(NamedTuple):
    """A table's column: the value of `query`, or else the label that is named."""

    title: str
    look: Json
    query: str = ""
    label: str = ""


def figure(
    unit: str = "none",
    decimals: int | None = None,
    steps: Sequence[tuple[float | None, str]] = ((None, PLAIN),),
) -> Json:
    """Each step gives the colour from its value upwards."""
    return {
        "unit": unit,
        **({} if decimals is None else {"decimals": decimals}),
        "noValue": "unknown",
        "color": {"mode": "thresholds"},
        "thresholds": {
            "mode": "absolute",
            "steps": [{"value": value, "color": colour} for value, colour in steps],
        },
        "mappings": [
            {
                "type": "special",
                "options": {"match": "null+nan", "result": {"text": "unknown", "color": GREY}},
            }
        ],
    }


def words(meanings: Mapping[Any, tuple[str, str]]) -> Json:
    """Shows each value as a text in a colour."""
    options = {
        str(value): {"text": text, "color": colour, "index": index}
        for index, (value, (text, colour)) in enumerate(meanings.items())
    }
    look = figure()
    return look | {"mappings": [{"type": "value", "options": options}, *look["mappings"]]}


def link(title: str, url: str) -> Json:
    return {"links": [{"title": title, "url": url}]}


def stat(title: str, query: str, look: Json, about: str = "", label: str = "") -> Json:
    """One figure, or the text of `label`."""
    target = _target("A", query, instant=True, legendFormat=f"{{{{{label}}}}}" if label else "")
    return _panel("stat", title, about, [target], look) | {
        "options": {
            "colorMode": "value",
            "graphMode": "none",
            "textMode": "name" if label else "value",
            "text": {"valueSize": 24},
            "reduceOptions": {"calcs": ["last"], "fields": "", "values": False},
        }
    }


def chart(
    title: str,
    lines: Mapping[str, str],
    look: Json,
    about: str = "",
    dashed: str = "",
    band: tuple[str, str] | None = None,
) -> Json:
    """`lines` gives each legend its query. The line named `dashed` is drawn so.

    `band` has the queries of a low and a high end, between which the chart is shaded.
    """
    if band:
        lines = {**lines, "Low end": band[0], "High end": band[1]}
    targets = [
        _target(_ref(index), query, legendFormat=legend)
        for index, (legend, query) in enumerate(lines.items())
    ]
    style = {
        "lineWidth": 2,
        "lineInterpolation": "stepAfter",
        "showPoints": "never",
        "spanNulls": False,
        "axisSoftMin": 0,
        "thresholdsStyle": {"mode": "dashed" if len(look["thresholds"]["steps"]) > 1 else "off"},
    }
    grey = {"color": {"mode": "shades", "fixedColor": SLATE}, "custom": style}
    panel = _panel("timeseries", title, about, targets, look | grey)
    if dashed:
        dashes = {
            "custom.lineStyle": {"fill": "dash", "dash": [8, 8]},
            "color": {"mode": "fixed", "fixedColor": GREY},
        }
        panel["fieldConfig"]["overrides"] = [_override(dashed, dashes)]
    if band:
        edge = {"custom.lineWidth": 0, "color": {"mode": "fixed", "fixedColor": GREY}}
        shade = {"custom.fillBelowTo": "Low end", "custom.fillOpacity": 25}
        panel["fieldConfig"]["overrides"] += [
            _override("Low end", edge),
            _override("High end", edge | shade),
        ]
    several = len(lines) > 1 or "{{" in next(iter(lines))
    return panel | {
        "options": {
            "legend": {"showLegend": several, "displayMode": "list", "placement": "bottom"},
            "tooltip": {"mode": "multi", "sort": "desc"},
        }
    }


def timeline(title: str, legend: str, query: str, look: Json) -> Json:
    target = _target("A", query, legendFormat=legend)
    # In the thresholds mode, this panel would name the thresholds instead of the mapped values.
    fixed = {"color": {"mode": "fixed", "fixedColor": GREY}, "custom": {"fillOpacity": 70}}
    return _panel("state-timeline", title, "", [target], look | fixed) | {
        "options": {"mergeValues": True, "showValue": "auto", "legend": {"showLegend": False}}
    }


def table(
    title: str, rows: str, columns: Sequence[Column], sort: Sequence[tuple[str, bool]], empty: str
) -> Json:
    """The query `rows` brings the labels. `sort` has titles, the first foremost, and if falling."""
    targets = [_target("A", rows, instant=True, format="table")]
    titles = {}
    for column in columns:
        ref = _ref(len(targets))
        titles[column.label or f"Value #{ref}"] = column.title
        if column.query:
            targets.append(_target(ref, column.query, instant=True, format="table"))
    order = {field: index for index, field in enumerate(titles)}
    cells = {"noValue": empty, "custom": {"align": "left", "cellOptions": {"type": "color-text"}}}
    panel = _panel("table", title, "", targets, figure() | cells)
    panel["fieldConfig"]["overrides"] = [
        _override(column.title, _TEXT | column.look) for column in columns
    ]
    return panel | {
        "options": {"showHeader": True, "cellHeight": "sm"},
        "transformations": [
            {"id": "merge", "options": {}},
            {"id": "filterFieldsByName", "options": {"include": {"names": list(titles)}}},
            {"id": "organize", "options": {"indexByName": order, "renameByName": titles}},
            *(
                {"id": "sortBy", "options": {"sort": [{"field": field, "desc": falling}]}}
                for field, falling in reversed(sort)
            ),
        ],
    }


def variable(name: str, title: str, series: str, several: bool = False) -> Json:
    return {
        "type": "query",
        "name": name,
        "label": title,
        "datasource": DATASOURCE,
        "query": f"label_values({series}, {name})",
        "refresh": 2,  # when the time range changes
        "sort": 7,  # naturally: hoist2 before hoist10
        "multi": several,
        "includeAll": several,
        **({"allValue": ".*", "current": {"text": "All", "value": "$__all"}} if several else {}),
    }


def dashboard(
    uid: str, title: str, variables: Sequence[Json], rows: Sequence[tuple[int, Sequence[Json]]]
) -> Json:
    """Each row is a height and the panels that share its width."""
    panels: list[Json] = []
    top = 0
    for height, row in rows:
        width = GRID_WIDTH // len(row)
        for index, panel in enumerate(row):
            place = {"x": index * width, "y": top, "w": width, "h": height}
            panels.append({"id": len(panels) + 1, "gridPos": place, **panel})
        top += height
    source = {"type": "datasource", "name": "datasource", "label": "Data", "query": "prometheus"}
    manual = {"type": "textbox", "name": "manual", "label": "Manual at", "query": "docs"}
    return {
        "uid": uid,
        "title": title,
        "tags": ["brakewatch"],
        "schemaVersion": 39,
        "time": {"from": "now-24h", "to": "now"},
        "refresh": "30s",
        "graphTooltip": 1,
        "links": [
            {"type": "dashboards", "tags": ["brakewatch"], "keepTime": True},
            {"type": "link", "title": "Help", "url": "${manual:raw}/monitoring.md#grafana"},
        ],
        "templating": {"list": [source, *variables, manual]},
        "panels": panels,
    }


def _panel(kind: str, title: str, about: str, targets: list[Json], look: Json) -> Json:
    return {
        "type": kind,
        "title": title,
        "description": about,
        "datasource": DATASOURCE,
        "targets": targets,
        "fieldConfig": {"defaults": look, "overrides": []},
    }


def _target(ref: str, query: str, instant: bool = False, **options: str) -> Json:
    return {"refId": ref, "expr": query, "instant": instant, "range": not instant, **options}


def _ref(index: int) -> str:
    return chr(ord("A") + index)


def _override(field: str, look: Json) -> Json:
    return {
        "matcher": {"id": "byName", "options": field},
        "properties": [{"id": key, "value": value} for key, value in look.items()],
    }
