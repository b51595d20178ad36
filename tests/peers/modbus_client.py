"""Writes to an SC1602MBS on the port given, and prints the exception codes that bad requests earn."""

import struct
import sys

from pymodbus.client import ModbusSerialClient, ModbusTcpClient

if sys.argv[1].startswith("modbus-tcp://"):
    host, port = sys.argv[1].removeprefix("modbus-tcp://").split(":")
    client = ModbusTcpClient(host, port=int(port), timeout=30, retries=0)
else:
    client = ModbusSerialClient(sys.argv[1], baudrate=9600, timeout=30, retries=0)

with client:
    text = list(struct.unpack(">10H", b"Written by pymodbus "))
    written = [
        client.write_coil(1, True),
        client.write_registers(0, text),
        # Function 16 for one register, where a named command would use 06.
        client.write_registers(0x13, [-273 & 0xFFFF]),
        # There is no message 6, but a register's contents earn no exception.
        client.write_register(0x17, 6),
    ]
    if any(reply.isError() for reply in written):
        sys.exit(f"a write was refused: {written}")
    refused = [
        client.read_holding_registers(0),
        client.report_device_id(),
        client.write_register(0x19, 0),
    ]
    print(*(reply.exception_code for reply in refused))
