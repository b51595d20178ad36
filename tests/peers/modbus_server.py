"""A pymodbus server on a loopback port, with 23 registers and 2 coils at address 7.

Its argument is the framing: `rtu`, or `socket` for Modbus TCP.
It prints its port, and when stdin ends, what it holds.
"""

import asyncio
import json
import sys

from pymodbus import FramerType
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice


async def main():
    def bits():
        return [SimData(0, count=16, values=False, datatype=DataType.BITS)]

    def registers():
        return [SimData(0, count=23, values=0, datatype=DataType.REGISTERS)]

    device = SimDevice(7, simdata=(bits(), bits(), registers(), registers()))
    server = ModbusTcpServer(
        device, framer=FramerType(sys.argv[1]), address=("127.0.0.1", 0)
    )
    await server.serve_forever(background=True)
    print(server.transport.sockets[0].getsockname()[1], flush=True)
    await asyncio.to_thread(sys.stdin.read)
    held = {
        "coils": await server.async_getValues(7, 1, 0, 2),
        "registers": await server.async_getValues(7, 3, 0, 23),
    }
    print(json.dumps(held))
    await server.shutdown()


asyncio.run(main())
