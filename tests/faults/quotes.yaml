format: 1
model: faulty
charsets:
  rom: { range: ["0", "9"], map: { '\n': 0x0A } }
commands:
  digit: { wire: [0x1B, '1', "10"] }
  listed: { wire: [2, x], fields: { x: { values: { a: "1", b: "10" } } } }
  ranged: { wire: [3, x], fields: { x: { range: [0, '9'], offset: '0' } } }
  single: { wire: [4, { ascii: '\r' }, { ascii: 'it''s\n' }] }
  bare: { wire: [5, { ascii: OK\x0D }, '\r'] }
