# Every way that data of varying length lies in Modbus registers.
format: 1
model: registers
modbus:
  functions: [1, 3, 5, 6, 15, 16]
  holding_registers:
    left: { address: 0x0000, count: 4 }
    right: { address: 0x8000, count: 4 }
    odd: { address: 0x9000, count: 4 }
    list: { address: 0xFE00, count: 400 }
  coils:
    lamp: { address: 0 }
commands:
  left: { write: left, index: at, data: [text], fields: { at: { range: [0, 3] }, text: { type: text, length: [0, 8], pad: 0 } } }
  right: { write: right, data: [text], fields: { text: { type: text, length: [1, 7], pad: 0, align: right } } }
  odd: { write: odd, data: [text], fields: { text: { type: text, length: [1, 2], pad: "-" } } }
  list: { write: list, index: at, data: [values], fields: { at: { range: [0, 399] }, values: { type: i16, length: [1, 5] } } }
  read_lamp: { read: lamp, data: [on], fields: { on: { type: bool } } }
