"""These tables declare what is published. The NodeSet and the served values follow from them."""
