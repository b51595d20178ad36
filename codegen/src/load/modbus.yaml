# Modbus RTU itself. Every spec with a `modbus` key lies on top of this file, and keeps the
# commands whose function codes it lists.
format: 1
address: { range: [1, 247], default: 1, broadcast: 0 }
frame: [address, body, { checksum: CRC-16/MODBUS, order: little }]

fields:
  wire_address: { doc: "A wire address, counted from 0.", type: u16 }
  coil_state: { type: u16, values: { true: 0xFF00, false: 0x0000 } }
  bit_count: { type: u16, range: [1, 2000] }
  coil_count: { type: u16, range: [1, 1968] }
  register_count: { type: u16, range: [1, 125] }
  packed_bits: { doc: "Eight to a byte, the first in the lowest bit.", type: bytes, length: [1, 250] }
  register_values: { type: u16, length: [1, 125] }

commands:
  read_coils:
    doc: Read any coils (function 01).
    wire: [0x01, start, count]
    fields: { start: wire_address, count: bit_count }
    reply: coils
    broadcast: false
    source: Modbus specification 6.1
  read_discrete_inputs:
    doc: Read any discrete inputs (function 02).
    wire: [0x02, start, count]
    fields: { start: wire_address, count: bit_count }
    reply: discrete_inputs
    broadcast: false
    source: Modbus specification 6.2
  read_holding_registers:
    doc: Read any holding registers (function 03).
    wire: [0x03, start, count]
    fields: { start: wire_address, count: register_count }
    reply: holding_registers
    broadcast: false
    source: Modbus specification 6.3
  read_input_registers:
    doc: Read any input registers (function 04).
    wire: [0x04, start, count]
    fields: { start: wire_address, count: register_count }
    reply: input_registers
    broadcast: false
    source: Modbus specification 6.4
  write_coil:
    doc: Write any coil (function 05).
    wire: [0x05, coil, on]
    fields: { coil: wire_address, on: coil_state }
    reply: coil_written
    source: Modbus specification 6.5
  write_register:
    doc: Write any register (function 06).
    wire: [0x06, register, value]
    fields: { register: wire_address, value: { type: u16 } }
    reply: register_written
    source: Modbus specification 6.6
  write_coils:
    doc: Write any run of coils (function 15).
    wire: [0x0F, start, count, { length_of: values }, values]
    fields: { start: wire_address, count: coil_count, values: { like: packed_bits, length: [1, 246] } }
    reply: coils_written
    source: Modbus specification 6.11
  write_registers:
    doc: Write any run of registers (function 16).
    wire: [0x10, start, { count_of: values, type: u16 }, { length_of: values }, values]
    fields: { start: wire_address, values: { type: u16, length: [1, 123] } }
    reply: registers_written
    source: Modbus specification 6.12

replies:
  coils:
    doc: The coils that were asked for.
    wire: [0x01, { length_of: values }, values]
    fields: { values: packed_bits }
    source: Modbus specification 6.1
  discrete_inputs:
    doc: The discrete inputs that were asked for.
    wire: [0x02, { length_of: values }, values]
    fields: { values: packed_bits }
    source: Modbus specification 6.2
  holding_registers:
    doc: The holding registers that were asked for.
    wire: [0x03, { length_of: values }, values]
    fields: { values: register_values }
    source: Modbus specification 6.3
  input_registers:
    doc: The input registers that were asked for.
    wire: [0x04, { length_of: values }, values]
    fields: { values: register_values }
    source: Modbus specification 6.4
  coil_written:
    doc: A coil was written.
    wire: [0x05, coil, on]
    fields: { coil: wire_address, on: coil_state }
    source: Modbus specification 6.5
  register_written:
    doc: A register was written.
    wire: [0x06, register, value]
    fields: { register: wire_address, value: { type: u16 } }
    source: Modbus specification 6.6
  coils_written:
    doc: A run of coils was written.
    wire: [0x0F, start, count]
    fields: { start: wire_address, count: coil_count }
    source: Modbus specification 6.11
  registers_written:
    doc: A run of registers was written.
    wire: [0x10, start, count]
    fields: { start: wire_address, count: { type: u16, range: [1, 123] } }
    source: Modbus specification 6.12
  exception:
    doc: The request was refused.
    kind: error
    wire: [function, code]
    fields:
      function: { doc: The function that was refused., range: [1, 127], offset: 0x80 }
      code:
        doc: Why it was refused.
        labels:
          1: illegal function
          2: illegal data address
          3: illegal data value
          4: server device failure
          5: acknowledge
          6: server device busy
          8: memory parity error
          10: gateway path unavailable
          11: gateway target failed to respond
    source: Modbus specification 7
