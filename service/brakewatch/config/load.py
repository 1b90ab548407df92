"""Read and check the whole configuration."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from brakewatch.config.brake_builder import BrakeBuilder
from brakewatch.config.brake_table import BrakeTable
from brakewatch.config.document import TOP_LEVEL_KEYS, Document, read_document
from brakewatch.config.http import HttpConfig
from brakewatch.config.ledger import LedgerConfig
from brakewatch.config.notify import MAX_RECEIVERS, NotifyConfig
from brakewatch.config.opcua_server import OpcUaServerConfig
from brakewatch.config.own_models import OwnModels, read_models, with_model_values
from brakewatch.config.plausibility import implausible_values
from brakewatch.config.problems import Problems, TableT
from brakewatch.config.registry import OUTPUT_KINDS, SOURCE_KINDS
from brakewatch.config.replay import Column
from brakewatch.config.source_table import SourceConfig, Wire
from brakewatch.config.status_block import StatusBlockConfig
from brakewatch.config.table import OutputConfig, path_from
from brakewatch.config.unit_parts import check_unit_parts
from brakewatch.config.wiring import read_columns, read_wiring
from brakewatch_models.brake import Brake
from brakewatch_models.errors import suggest
from brakewatch_models.signals import Signal

MAX_BRAKES = 2000
MAX_NAME_CHARACTERS = 64


class Claim(NamedTuple):
    """This is what the file says about which of the ledger's brakes a brake is, and its slot."""

    signature: str  # where its command is read; empty without signals
    renamed_from: str | None
    slot: int | None


@dataclass(frozen=True)
class Config:
    """This is a checked configuration.

    `brakes`, `wiring`, `columns` and `claims` are keyed by the brake's name. `http`, `opcua` and
    `modbus_server` are the entries of `outputs` with those names, or None.
    """

    path: Path
    data_dir: Path
    http: HttpConfig
    opcua: OpcUaServerConfig | None
    modbus_server: StatusBlockConfig | None
    ledger: LedgerConfig
    sources: Mapping[str, SourceConfig]
    brakes: dict[str, Brake] = field(default_factory=dict)
    wiring: dict[str, dict[Signal, Wire]] = field(default_factory=dict)
    columns: dict[str, dict[Signal, Column]] = field(default_factory=dict)
    claims: dict[str, Claim] = field(default_factory=dict)
    given_keys: dict[str, frozenset[str]] = field(default_factory=dict)  # of each brake's table
    outputs: Mapping[str, OutputConfig] = field(default_factory=dict)  # all that are on, by table
    notify: dict[str, NotifyConfig] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()  # of values that are valid but probably wrong


def load(path: Path, *, needs_sources: bool = True) -> Config:
    """Read and check a configuration file, with the environment's overrides.

    Raises InputError with every fault. Without `needs_sources`, a brake may lack signals.
    """
    document, problems = read_document(path), Problems(path)
    for key in document:
        if key not in TOP_LEVEL_KEYS:
            problems.unknown(key, key, TOP_LEVEL_KEYS)
    sources = {
        name: _read_source(f"sources.{name}", value, problems)
        for name, value in _named_tables("sources", document, problems).items()
    }
    data_dir = _data_dir(path, document, problems)
    outputs = _read_outputs(document, problems)
    config = Config(
        path=path,
        data_dir=data_dir,
        http=outputs["http"],
        opcua=outputs.get("opcua"),
        modbus_server=outputs.get("modbus_server"),
        ledger=_optional(LedgerConfig, "ledger", document, problems) or LedgerConfig(),
        sources={name: source for name, source in sources.items() if source is not None},
        outputs=outputs,
    )
    models = read_models(_named_tables("models", document, problems), problems)
    brakes = _named_tables("brakes", document, problems)
    if not 0 < len(brakes) <= MAX_BRAKES:
        problems.add("brakes", f"give 1 to {MAX_BRAKES} tables such as [brakes.hoist]")
        problems.raise_if_any()
    for name, value in brakes.items():
        if (table := problems.validate(BrakeTable, f"brakes.{name}", value)) is None:
            continue
        _add_brake(config, name, table, sources, models, problems)
        if (needs_sources or table.signals) and Signal.COMMAND not in table.signals:
            problems.add(
                f"brakes.{name}.signals.command",
                f'missing; under [brakes.{name}.signals] add command = {{ address = "coil:0" }}',
            )
    check_unit_parts(config.brakes.values(), problems)
    _add_receivers(config, document, problems)
    _check_listeners(config, problems)
    for kind in SOURCE_KINDS:
        for clash in kind.table.clashes(config.sources):
            problems.add(*clash.split(": ", 1))
    problems.raise_if_any()
    return replace(config, warnings=tuple(problems.warnings))


def load_data_dir(path: Path) -> Path:
    """Return the file's data_dir, for commands that must work while the rest of it is faulty."""
    problems = Problems(path)
    data_dir = _data_dir(path, read_document(path), problems)
    problems.raise_if_any()
    return data_dir


def load_models(path: Path) -> OwnModels:
    """Return the file's [models.NAME] tables, whether or not it has a brake yet."""
    problems = Problems(path)
    models = read_models(_named_tables("models", read_document(path), problems), problems)
    problems.raise_if_any()
    return models


def _data_dir(path: Path, document: Document, problems: Problems) -> Path:
    folder = document.get("data_dir", "data")
    if not isinstance(folder, str) or not folder.isprintable():
        problems.add("data_dir", "must be a path in quotes; write a Windows path in single quotes")
        return path.parent
    try:
        data_dir = path_from(path.parent, Path(folder)).absolute()
        if data_dir.is_file():
            raise ValueError(f"{data_dir} is a file; name a folder")
    except ValueError as error:
        problems.add("data_dir", str(error))
        return path.parent
    except OSError as error:
        problems.add("data_dir", f"{error.strerror}. Name a folder that this user can reach")
        return path.parent
    return data_dir


def _optional(
    kind: type[TableT], key: str, document: Document, problems: Problems
) -> TableT | None:
    return problems.validate(kind, key, document[key]) if key in document else None


def _named_tables(key: str, document: Document, problems: Problems) -> Document:
    tables = document.get(key, {})
    if not isinstance(tables, dict):
        problems.add(key, f"begin each with a line [{key}.NAME], in single brackets")
        return {}
    for name in tables:
        fits = 0 < len(name) <= MAX_NAME_CHARACTERS and name == name.strip() and name.strip(".")
        if not (fits and name.isprintable()) or "/" in name or "\\" in name:
            problems.add(
                f"{key}.{name}",
                f"a name is 1 to {MAX_NAME_CHARACTERS} printable characters, not only dots, with no"
                " slash and no space at its ends",
            )
    return tables


def _read_source(key: str, value: object, problems: Problems) -> SourceConfig | None:
    url = value.get("url") if isinstance(value, dict) else None
    scheme = str(url).strip().partition("://")[0].lower()
    kinds = {each: kind for kind in SOURCE_KINDS for each in kind.schemes}
    if url is not None and scheme not in kinds:
        schemes = ", ".join(f"{each}://" for each in kinds)
        problems.add(f"{key}.url", f"must begin with one of {schemes}")
    return problems.validate(kinds.get(scheme, SOURCE_KINDS[0]).table, key, value)


def _read_outputs(document: Document, problems: Problems) -> dict[str, Any]:
    outputs = {}
    for key, kind in OUTPUT_KINDS.items():
        table = _optional(kind.table, key, document, problems)
        if table is not None or kind.is_always_on:
            outputs[key] = table or kind.table.model_validate({})
    return outputs


def _add_brake(
    config: Config,
    name: str,
    table: BrakeTable,
    sources: Mapping[str, SourceConfig | None],
    models: OwnModels,
    problems: Problems,
) -> None:
    key = f"brakes.{name}"
    brake = BrakeBuilder(name, table, problems, models).build()
    config.wiring[name] = wiring = read_wiring(key, table, sources, problems)
    config.columns[name] = read_columns(key, table, problems)
    config.given_keys[name] = frozenset(table.model_fields_set)
    places = {signal: f"{wire.source}/{wire.place}" for signal, wire in wiring.items()}
    config.claims[name] = Claim(places.get(Signal.COMMAND, ""), table.renamed_from, table.slot)
    if brake is not None:
        if not problems:  # a faulty brake has no figures, and a faulty file shows no warnings
            for suspect, warning in implausible_values(brake, with_model_values(table, models)):
                problems.warn(f"{key}.{suspect}", warning)
        polls_ms = (config.sources[wire.source or ""].poll_ms for wire in wiring.values())
        config.brakes[name] = replace(
            brake,
            signals=brake.signals.union(wiring),
            poll_s=max(polls_ms, default=1000 * brake.poll_s) / 1000,
            counter_place=places.get(Signal.COUNTER, ""),
        )


def _add_receivers(config: Config, document: Document, problems: Problems) -> None:
    areas = {brake.area for brake in config.brakes.values()}
    tables = _named_tables("notify", document, problems)
    if len(tables) > MAX_RECEIVERS:
        problems.add(
            "notify", f"give at most {MAX_RECEIVERS} receivers; one can have many addresses"
        )
    for name, value in tables.items():
        key = f"notify.{name}"
        if not isinstance(value, dict):
            problems.add(key, "begin each receiver with a line such as [notify.mail]")
        elif table := problems.validate(NotifyConfig, key, value):
            config.notify[name] = table
            for area in (area for area in table.areas if area not in areas):
                hint = suggest(area, areas - {""}) if any(areas) else "Give the brakes an area."
                problems.warn(f"{key}.areas", f"no brake is in the area {area!r}. {hint}")


def _check_listeners(config: Config, problems: Problems) -> None:
    taken: dict[object, str] = {}
    for key, server in config.outputs.items():
        if server.listen.port:
            if server.listen in taken:
                problems.add(f"{key}.listen", f"[{taken[server.listen]}] has it; pick another port")
            taken[server.listen] = key
