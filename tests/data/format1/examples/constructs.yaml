# Every construct of an unframed protocol. The examples' bytes were worked out with Python's struct,
# zlib and binascii, or are the CRC catalogue's check values.
format: 1
model: constructs
line: { bauds: [9600, 19200], delay: { 9600: 2ms, 19200: 500us } }
charsets:
  main: { range: [0x20, 0x7E], map: { "€": [0x7C, 0x65] }, reserved: [0x7C], escape: 0x7C }
  digits: { characters: "0123456789" }
fields:
  digits: { type: text, charset: digits, length: 9 }
commands:
  text:
    wire: [text]
    fields: { text: { type: text, length: [1, 6] } }
    examples: [{ with: { text: "a|€" }, bytes: 61 7C 7C 7C 65 }]
  special:
    wire: [0x7C, 0x01]
  unsigned:
    wire: [0x01, a, b, c, d]
    fields: { a: { type: u16, order: little }, b: { type: u24 }, c: { type: u32, order: little }, d: { type: u32, range: [70000, 4000000000] } }
    examples: [{ with: { a: 513, b: 66051, c: 4294967294, d: 70000 }, bytes: 01 01 02 01 02 03 FE FF FF FF 00 01 11 70 }]
  signed:
    wire: [0x02, a, b, c, d]
    fields: { a: { type: i8 }, b: { type: i16, order: little }, c: { type: i24 }, d: { type: i32, order: little } }
    examples: [{ with: { a: -128, b: -2, c: -70000, d: -2147483648 }, bytes: 02 80 FE FF FE EE 90 00 00 00 80 }]
  digits:
    wire: [0x03, a, b, c]
    fields: { a: { type: bcd, digits: 8 }, b: { type: bcd, digits: 4, order: little, range: [1, 999] }, c: { type: decimal, digits: 5 } }
    examples: [{ with: { a: 12345678, b: 123, c: 42 }, bytes: 03 12 34 56 78 23 01 30 30 30 34 32 }]
  choices:
    wire: [0x04, mode, on, plain, rate]
    fields:
      mode: { values: { off: 0x30, no: 0x10, auto: A } }
      on: { values: { true: Y, false: N } }
      plain: { type: bool }
      rate: { type: u16, values: { 115200: 1, 300: 0x180 } }
    examples: [{ with: { mode: auto, on: false, plain: true, rate: 300 }, bytes: 04 41 4E 01 01 80 }]
  moved:
    wire: [0x05, celsius, percent, holes]
    fields:
      celsius: { range: [-40, 85], offset: 80, scale: 2 }
      percent: { range: [0, 100], step: 10, divide: 5 }
      holes: { range: [1, 200], except: [7, [100, 150]] }
    examples: [{ with: { celsius: -40, percent: 30, holes: 151 }, bytes: 05 00 06 97 }]
  control:
    wire: [{ base: 0x08, bits: { lit: 2, style: [0, 1] } }]
    fields: { lit: { type: bool }, style: { values: { none: 0, line: 2, block: 3 } } }
    examples: [{ with: { lit: true, style: line }, bytes: 0E }]
  packed:
    wire: [0x06, { type: u16, order: little, mask: 0xF7FF, base: 0x0100, bits: { high: [12, 15], flags: [0, 2], mid: [4, 6] } }]
    fields: { high: {}, flags: { flags: [red, green, blue] }, mid: { range: [1, 8], offset: -1 } }
    examples: [{ with: { high: 9, flags: red|blue, mid: 8 }, bytes: 06 75 91 }]
  place:
    wire: [{ base: 0x80, sum: [row, column] }]
    fields: { row: { table: [0x00, 0x40, 0x14, 0x54] }, column: { range: [1, 20], offset: -1 } }
    examples: [{ with: { row: 2, column: 4 }, bytes: "97" }]
  padded:
    wire: [0x10, exact, zeros, right]
    fields:
      exact: { type: text, length: 2 }
      zeros: { type: text, length: 4, pad: 0 }
      right: { type: text, charset: digits, length: 3, pad: " ", align: right }
    examples: [{ with: { exact: ok, zeros: €, right: "7" }, bytes: 10 6F 6B 7C 65 00 00 20 20 37 }]
  counted:
    wire: [0x11, { length_of: name }, { count_of: levels, type: decimal, digits: 2, plus: 1 }, name, levels]
    fields:
      name: { type: text, length: [0, 5] }
      levels: { type: i16, order: little, range: [-500, 500], step: 5, length: [1, 3] }
    examples: [{ with: { name: "|", levels: [-5, 260] }, bytes: 11 02 30 33 7C 7C FB FF 04 01 }]
  terminated:
    wire: [0x12, { ascii: "T=" }, name, 0x0D, 0x0A, data, 0x00]
    fields: { name: { type: text, length: [1, 4] }, data: { type: bytes, range: [1, 255], length: [0, 3] } }
    examples: [{ with: { name: hi, data: [13] }, bytes: 12 54 3D 68 69 0D 0A 0D 00 }]
  low:
    wire: [0x13, value]
    fields: { value: { type: u16, range: [0, 300] } }
  high:
    wire: [0x13, value]
    fields: { value: { type: u16, range: [301, 600] } }
    delay: 5ms
  summed:
    wire: [0x14, digits, { checksum: sum8, skip: 1 }]
    examples: [{ with: { digits: "123456789" }, bytes: 14 31 32 33 34 35 36 37 38 39 DD }]
  summed_wide:
    wire: [0x15, digits, { checksum: sum16, skip: 1, order: little }]
    examples: [{ with: { digits: "123456789" }, bytes: 15 31 32 33 34 35 36 37 38 39 DD 01 }]
  negated:
    wire: [0x16, digits, { checksum: lrc, skip: 1 }]
    examples: [{ with: { digits: "123456789" }, bytes: 16 31 32 33 34 35 36 37 38 39 23 }]
  xored:
    wire: [0x17, digits, { checksum: xor, skip: 1 }]
    examples: [{ with: { digits: "123456789" }, bytes: 17 31 32 33 34 35 36 37 38 39 31 }]
  crc8:
    wire: [0x18, digits, { checksum: CRC-8/SMBUS, skip: 1 }]
    examples: [{ with: { digits: "123456789" }, bytes: 18 31 32 33 34 35 36 37 38 39 F4 }]
  crc16:
    wire: [0x19, digits, { checksum: { width: 16, poly: 0x1021, init: 0xFFFF }, skip: 1, order: big }]
    examples: [{ with: { digits: "123456789" }, bytes: 19 31 32 33 34 35 36 37 38 39 29 B1 }]
  crc24:
    wire: [0x1A, digits, { checksum: CRC-24/OPENPGP, skip: 1, order: big }]
    examples: [{ with: { digits: "123456789" }, bytes: 1A 31 32 33 34 35 36 37 38 39 21 CF 02 }]
  crc32:
    wire: [0x1B, digits, { checksum: crc-32, skip: 1, order: little }]
    examples: [{ with: { digits: "123456789" }, bytes: 1B 31 32 33 34 35 36 37 38 39 26 39 F4 CB }]
  crc_riello:
    wire: [0x1C, digits, { checksum: CRC-16/RIELLO, skip: 1, order: big }]
    examples: [{ with: { digits: "123456789" }, bytes: 1C 31 32 33 34 35 36 37 38 39 63 D0 }]
