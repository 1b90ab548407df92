"""`NODESET` is the file that holds brakewatch's OPC UA information model, as NodeSet2 XML."""

from importlib.resources import files

NODESET = files(__name__) / "Brakewatch.NodeSet2.xml"
