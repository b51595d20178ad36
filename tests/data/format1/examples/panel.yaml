# A Modbus map that is read as well as written. The examples' CRCs are pymodbus's.
format: 1
model: panel
modbus:
  functions: [1, 2, 3, 4, 5, 6, 15, 16]
  coils:
    relays: { number: 1, count: 10 }
  discrete_inputs:
    keys: { number: 10001, count: 4 }
  holding_registers:
    setpoints: { number: 40255, count: 4 }
    total: { address: 0x0102, count: 2 }
    curve: { number: 410001, count: 6 }
  input_registers:
    sensors: { number: 30011, count: 3 }
commands:
  set_relay:
    write: relays
    index: relay
    data: [on]
    fields: { relay: {}, on: { type: bool } }
    examples: [{ with: { relay: 9, on: true }, bytes: 01 05 00 09 FF 00 5C 38 }]
  set_relays:
    write: relays
    data: [mask]
    fields: { mask: { type: u16, order: little, range: [0, 1023] } }
    examples: [{ with: { mask: 0x1CD }, bytes: 01 0F 00 00 00 0A 02 CD 01 70 68 }]
  read_relay:
    read: relays
    index: relay
    data: [on]
    fields: { relay: {}, on: { type: bool } }
    examples: [{ with: { relay: 2 }, bytes: 01 01 00 02 00 01 5C 0A }]
  read_keys:
    read: keys
    data: [keys]
    fields: { keys: { flags: [up, down, left, right] } }
    examples: [{ bytes: 01 02 00 00 00 04 79 C9 }]
  set_setpoint:
    write: setpoints
    index: channel
    data: [value]
    fields: { channel: {}, value: { type: i16 } }
    examples: [{ with: { channel: 2, value: -1 }, bytes: 01 06 01 00 FF FF 89 86 }]
  read_setpoint:
    read: setpoints
    index: channel
    data: [value]
    fields: { channel: {}, value: { type: i16 } }
    examples: [{ with: { channel: 0 }, bytes: 01 03 00 FE 00 01 E5 FA }]
  set_total:
    write: total
    data: [value]
    fields: { value: { type: u32 } }
    examples: [{ with: { value: 65538 }, bytes: 01 10 01 02 00 02 04 00 01 00 02 AF E7 }]
  set_curve:
    write: curve
    index: first
    data: [points]
    fields: { first: {}, points: { range: [0, 1000], length: [1, 6] } }
    examples: [{ with: { first: 4, points: [1, 2] }, bytes: 01 10 27 14 00 02 04 00 01 00 02 9C A0 }]
  read_sensors:
    read: sensors
    data: [celsius, pascals]
    fields: { celsius: { type: i16 }, pascals: { type: u32 } }
    examples: [{ bytes: 01 04 00 0A 00 03 90 09 }]
  read_holding_registers:
    examples: [{ with: { start: 0x6B, count: 3 }, address: 17, bytes: 11 03 00 6B 00 03 76 87 }]
  write_coils:
    examples: [{ with: { start: 0x13, count: 10, values: [0xCD, 1] }, address: 17, bytes: 11 0F 00 13 00 0A 02 CD 01 BF 0B }]
