format: 1
model: modbus_limits
modbus:
  functions: [1, 3, 15, 16]
  holding_registers:
    words: { address: 0, count: 126 }
  coils:
    too_many_to_write: { address: 0, count: 1969 }
    too_many_to_read: { address: 0x1000, count: 2001 }
commands:
  write_words: { write: words, data: [all], fields: { all: { type: u16, length: 124 } } }
  read_words: { read: words, data: [all], fields: { all: { type: u16, length: 126 } } }
  write_bits: { write: too_many_to_write, data: [all], fields: { all: { type: bytes, length: 247 } } }
  read_bits: { read: too_many_to_read, data: [all], fields: { all: { type: bytes, length: 251 } } }
