format: 1
model: faulty
fields:
  a: { range: [0, 7] }
  b: { range: [0, 7] }
  text: { type: text, length: [0, 9] }
  more: { type: text, length: [0, 9] }
commands:
  sum: { wire: [1, { sum: [a, b] }, { sum: [text] }] }
  negative: { wire: [2, { sum: [a, c] }], fields: { c: { range: [-1, 1], scale: 8 } } }
  bits: { wire: [3, { bits: { a: [0, 2], b: [2, 4] } }] }
  narrow: { wire: [4, { bits: { a: 0, b: [6, 8] }, base: 0x200 }] }
  endless: { wire: [5, text] }
  terminator: { wire: [6, text, 0x3B] }
  late: { wire: [7, text, 0x00, { length_of: text }] }
  both: { wire: [8, { length_of: [text, more] }, text, more] }
  nothing: { wire: [9, { length_of: txt }, text] }
  scalar: { wire: [10, { count_of: a }, a] }
  items: { wire: [11, { base: 1 }, { ascii: é }, { ascii: a, skip: 1 }, { sum: [] }] }
  checksums: { wire: [12, { checksum: CRC-16/MODBOS }, { checksum: sum16 }, { checksum: { width: 12, poly: 1 } }, { checksum: { width: 8, poly: 0x107 } }] }
  uncovered: { wire: [{ checksum: xor }] }
  empty: { wire: [] }
  huge: { wire: [13, data], fields: { data: { type: u32, length: 2000 } } }
  unwired: { doc: No bytes. }
