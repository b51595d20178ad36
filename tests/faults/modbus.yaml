format: 1
model: faulty
modbus:
  functions: [3, 6, 23]
  holding_registers:
    text: { number: 40001, count: 4 }
    value: { number: 40004 }
    shifted: { number: 40010, address: 10 }
    wrong_table: { number: 30001 }
    nowhere: { count: 2 }
    beyond: { address: 65535, count: 2 }
  input_registers:
    sensor: { address: 0 }
  coils:
    relays: { address: 0, count: 9 }
commands:
  typo: { write: txt, data: [0] }
  too_far: { write: text, index: place, data: [0], fields: { place: { range: [0, 4] } } }
  half: { write: value, data: [byte], fields: { byte: { type: u8 } } }
  read_only: { write: sensor, data: [0] }
  two: { write: text, data: [1, 2] }
  varying: { read: text, data: [all], fields: { all: { length: [1, 4] } } }
  few_bits: { write: relays, data: [0] }
  write_coil: { doc: Mine. }
  write_register: { examples: [{ with: { register: 3, value: 7 }, bytes: 01 06 00 03 00 07 38 08 }] }
  seven: { write: value, data: [7] }
