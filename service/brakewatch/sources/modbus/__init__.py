"""Reads signals over Modbus TCP, RTU and RTU over TCP. Only read functions are ever sent.

`plan` turns signals into requests, `link` carries one at a time, `units` knows who answers,
`brake_group` turns replies into samples, `scanner` makes one pass, and `source` keeps the time.
"""
