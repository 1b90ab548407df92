"""Write the NodeSet2 XML from the declared variables, events and methods.

After changing a value or an alarm, run: python -m brakewatch.outputs.opcua.model.nodeset
"""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from asyncua import ua

from brakewatch.outputs.opcua.model import names
from brakewatch.outputs.opcua.model.events import ALARM, OWN_ALARM_FIELDS
from brakewatch.outputs.opcua.model.methods import BRAKE_METHODS, SERVICE_METHODS, MethodDeclaration
from brakewatch.outputs.opcua.model.variables import (
    BRAKE_VARIABLES,
    FOLDERS,
    SERVICE_VARIABLES,
    STOP_FIELDS,
    Variable,
)
from brakewatch_nodeset import NODESET

_MODEL = {"Version": "1.1.0", "PublicationDate": "2026-12-24T00:00:00Z"}
# AnalogUnitType is the newest of the core's types that the model uses.
_CORE_MODEL = {
    "ModelUri": "http://opcfoundation.org/UA/",
    "Version": "1.04",
    "PublicationDate": "2019-05-01T00:00:00Z",
}
_UNITS_URI = "http://www.opcfoundation.org/UA/units/un/cefact"
_UNECE_UNITS = {
    "": ("C62", "one"),
    "J": ("JOU", "joule"),
    "W": ("WTT", "watt"),
    "mm": ("MMT", "millimetre"),
    "s": ("SEC", "second"),
    "1/min": ("C94", "reciprocal minute"),
    "rpm": ("RPM", "revolutions per minute"),
    "A": ("AMP", "ampere"),
    "V": ("VLT", "volt"),
    "°C": ("CEL", "degree Celsius"),
    "°": ("DD", "degree"),
    "N·m": ("NU", "newton metre"),
    "kg·m²": ("B32", "kilogram metre squared"),
}


def nodeset_xml() -> str:
    """Return the whole information model as NodeSet2 XML."""
    document = _Document()
    brake_type = document.object_type(
        names.BRAKE_TYPE, "BaseObjectType", "A supervised brake or clutch."
    )
    document.members(brake_type, BRAKE_VARIABLES, BRAKE_METHODS)
    service_type = document.object_type(
        names.SERVICE_TYPE, "BaseObjectType", "The service that supervises the brakes."
    )
    document.members(service_type, SERVICE_VARIABLES, SERVICE_METHODS)

    alarm_type = document.object_type(
        names.ALARM_TYPE, "AlarmConditionType", "An alarm of a brake, or of the service."
    )
    for name, description in OWN_ALARM_FIELDS.items():
        document.property(alarm_type, f"1:{name}", ALARM.fields[name].data_type.name, description)
    stop_type = document.object_type(
        names.STOP_EVENT_TYPE, "BaseEventType", "A brake engaged at speed, and that was booked."
    )
    for name, _, data_type, unit, description in STOP_FIELDS:
        text = f"{description} In {unit}." if unit else description
        document.property(stop_type, f"1:{name}", data_type.name, text)
    _refer(brake_type, "GeneratesEvent", alarm_type.attrib["NodeId"])
    _refer(brake_type, "GeneratesEvent", stop_type.attrib["NodeId"])
    _refer(service_type, "GeneratesEvent", alarm_type.attrib["NodeId"])

    brakes = document.top_node("UAObject", names.BRAKES, "Every supervised brake, by its name.")
    brakes.set("EventNotifier", "1")
    _refer(brakes, "HasTypeDefinition", _core("FolderType"))
    _refer(brakes, "Organizes", _core("ObjectsFolder"), forward=False)
    _refer(brakes, "HasNotifier", _core("Server"), forward=False)
    return document.text()


class _Document:
    def __init__(self) -> None:
        self._root = Element(
            "UANodeSet",
            {
                "xmlns": "http://opcfoundation.org/UA/2011/03/UANodeSet.xsd",
                "xmlns:uax": "http://opcfoundation.org/UA/2008/02/Types.xsd",
            },
        )
        SubElement(SubElement(self._root, "NamespaceUris"), "Uri").text = names.NAMESPACE_URI
        models = SubElement(self._root, "Models")
        model = SubElement(models, "Model", {"ModelUri": names.NAMESPACE_URI, **_MODEL})
        SubElement(model, "RequiredModel", _CORE_MODEL)
        self._aliases = SubElement(self._root, "Aliases")

    def text(self) -> str:
        used = {each.get("DataType") or each.get("ReferenceType") for each in self._root.iter()}
        for name in sorted(filter(None, used)):
            SubElement(self._aliases, "Alias", Alias=name).text = _core(name)
        indent(self._root)
        return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(self._root, "unicode")}\n'

    def top_node(self, tag: str, node_id: ua.NodeId, description: str) -> Element:
        identifier = str(node_id.Identifier)
        name = identifier.rpartition("/")[2]
        return self._node(tag, f"ns=1;s={identifier}", f"1:{name}", description)

    def object_type(self, node_id: ua.NodeId, supertype: str, description: str) -> Element:
        node = self.top_node("UAObjectType", node_id, description)
        _refer(node, "HasSubtype", _core(supertype), forward=False)
        return node

    def members(
        self,
        object_type: Element,
        variables: Iterable[Variable],
        methods: Iterable[MethodDeclaration],
    ) -> None:
        parents = {"": object_type}
        for variable in variables:
            folder, _, name = variable.path.rpartition(".")
            if folder not in parents:
                parents[folder] = self._child(
                    "UAObject", object_type, f"1:{folder}", FOLDERS[folder], "FolderType"
                )
            self._variable(parents[folder], name, variable)
        for method in methods:
            self._method(object_type, method)

    def property(
        self, parent: Element, browse_name: str, data_type: str, description: str
    ) -> Element:
        node = self._child("UAVariable", parent, browse_name, description, "PropertyType")
        node.set("DataType", data_type)
        return node

    def _variable(self, parent: Element, name: str, variable: Variable) -> None:
        node = self._child(
            "UAVariable", parent, f"1:{name}", variable.description, _variable_type(variable)
        )
        node.set("DataType", variable.data_type.name)
        if variable.unit or variable.span:
            unit = self.property(node, "EngineeringUnits", "EUInformation", "The value's unit.")
            _fill(SubElement(unit, "Value"), {"ExtensionObject": _eu_information(variable.unit)})
        if variable.span:
            self.property(node, "EURange", "Range", "This brake's range in normal operation.")
        if variable.states:
            states = self.property(node, "EnumStrings", "LocalizedText", "What each number means.")
            _set_list(states, "LocalizedText", [{"Text": state} for state in variable.states])

    def _method(self, parent: Element, method: MethodDeclaration) -> None:
        description = f"{method.description} It takes the role {method.role}."
        node = self._child("UAMethod", parent, f"1:{method.path}", description)
        inputs = self.property(node, "InputArguments", "Argument", "What the method takes.")
        arguments = [
            {
                "Name": argument.name,
                "DataType": {"Identifier": _core(argument.data_type.name)},
                "ValueRank": -1,
                "ArrayDimensions": {},
                "Description": {"Text": argument.description},
            }
            for argument in method.arguments
        ]
        _set_list(inputs, "ExtensionObject", [_structure("Argument", each) for each in arguments])

    def _child(
        self, tag: str, parent: Element, browse_name: str, description: str, type_name: str = ""
    ) -> Element:
        parent_id = parent.attrib["NodeId"]
        node_id = f"{parent_id}.{browse_name.removeprefix('1:')}"
        node = self._node(tag, node_id, browse_name, description)
        node.set("ParentNodeId", parent_id)
        reference = "HasProperty" if type_name == "PropertyType" else "HasComponent"
        _refer(parent, reference, node_id)
        _refer(node, reference, parent_id, forward=False)
        if type_name:
            _refer(node, "HasTypeDefinition", _core(type_name))
        _refer(node, "HasModellingRule", _core("ModellingRule_Mandatory"))
        return node

    def _node(self, tag: str, node_id: str, browse_name: str, description: str) -> Element:
        node = SubElement(self._root, tag, NodeId=node_id, BrowseName=browse_name)
        SubElement(node, "DisplayName").text = browse_name.removeprefix("1:")
        SubElement(node, "Description").text = description
        SubElement(node, "References")
        return node


def _core(name: str) -> str:
    return f"i={names.core_id(name).Identifier}"


def _refer(node: Element, reference_type: str, target: str, *, forward: bool = True) -> None:
    reference = SubElement(node.findall("References")[0], "Reference", ReferenceType=reference_type)
    reference.text = target
    if not forward:
        reference.set("IsForward", "false")


def _variable_type(variable: Variable) -> str:
    if variable.states:
        return "MultiStateDiscreteType"
    if variable.span:
        return "AnalogItemType"
    return "AnalogUnitType" if variable.unit else "BaseDataVariableType"


def _eu_information(unit: str) -> dict[str, Any]:
    code, name = _UNECE_UNITS[unit]
    fields = {
        "NamespaceUri": _UNITS_URI,
        "UnitId": int.from_bytes(code.encode()),  # Part 8, 5.6.3
        "DisplayName": {"Text": unit or "1"},
        "Description": {"Text": name},
    }
    return _structure("EUInformation", fields)


def _structure(name: str, fields: Mapping[str, Any]) -> dict[str, Any]:
    return {"TypeId": {"Identifier": _core(f"{name}_Encoding_DefaultXml")}, "Body": {name: fields}}


def _set_list(node: Element, item_tag: str, items: list[dict[str, Any]]) -> None:
    node.set("ValueRank", "1")
    node.set("ArrayDimensions", str(len(items)))
    values = SubElement(SubElement(node, "Value"), f"uax:ListOf{item_tag}")
    for item in items:
        _fill(values, {item_tag: item})


def _fill(parent: Element, content: Mapping[str, Any]) -> None:
    for tag, inner in content.items():
        child = SubElement(parent, f"uax:{tag}")
        if isinstance(inner, Mapping):
            _fill(child, inner)
        else:
            child.text = str(inner)


if __name__ == "__main__":
    Path(str(NODESET)).write_bytes(nodeset_xml().encode())
