"""This package is the OPC UA server for SCADA.

    model/     what is published: variables, event fields, methods, and the NodeSet made of them
    space/     the nodes: the core's and the NodeSet's, and each brake's, made on demand
    services/  the protocol: channels, sessions, reading, browsing, calls and subscriptions

asyncua gives the encoding, the cryptography, the core's nodes and the NodeSet's import. Its service
layer is not used: it numbers session tokens in sequence, lets a session reach the subscriptions of
others, and needs some kilobytes for each node and a deep copy for each change.
"""
