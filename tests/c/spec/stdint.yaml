# Arithmetic that a 16-bit `int` gets wrong, in a model named after a system header.
format: 1
model: stdint
line: { bauds: [9600, 115200], delay: { 9600: 70ms, 115200: 1ms } }
charsets:
  main: { range: [0x20, 0x7E], map: { "😀😁": 0xFE, "ÿĀā": 0x90, "a": [1, 2, 3], "b": [1, 4], "c": [1, 4] } }
commands:
  text: { wire: [text], fields: { text: { type: text, length: [2, 5] } } }
  wide:
    wire: [0x10, a, b, c, d, e]
    fields:
      a: { type: i32, range: [0, 65535], offset: -70000 }
      b: { type: u32, range: [0, 255], scale: 16777216 }
      c: { type: u16, range: [0, 200], scale: 300 }
      d: { type: u32, range: [-2147483648, 2147483647], offset: 2147483648 }
      e: { type: i32, range: [0, 4294967295], offset: -2147483648 }
  narrow:
    wire: [0x11, a, b, c, d, e]
    fields:
      a: { range: [4000000000, 4000000200], step: 2, divide: 2, offset: -2000000000 }
      b: { range: [0, 4000000000], step: 1000000000, divide: 1000000000 }
      c: { type: i8, range: [-32768, 32000], step: 256, divide: 256 }
      d: { type: i24, values: { low: -8388608, high: 8388607, zero: 0 } }
      e: { type: i16, values: { -2147483648: -32768, 7: 32767 } }
  shared:
    wire: [0x12, { type: u32, sum: [a, b, c] }, { type: u32, mask: 0x8001F001, bits: { d: 31, e: [12, 16], f: 0 } }]
    fields:
      a: { range: [1, 3], scale: 1000000000 }
      b: { table: [900000, 100000, 500000] }
      c: { range: [40000, 65535] }
      d: { type: bool }
      e: {}
      f: { type: bool }
  digits:
    wire: [0x13, a, b, c, { count_of: d, type: i8, plus: -3 }, { length_of: d, type: bcd, digits: 4 }, d]
    fields:
      a: { type: decimal, digits: 9 }
      b: { type: decimal, digits: 6, range: [0, 9], order: little }
      c: { type: u32, flags: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q] }
      d: { type: decimal, digits: 3, length: [0, 5] }
  late_sum:
    wire: [0x14, { length_of: a }, a, { checksum: CRC-24/BLE, skip: 3, order: little }, { checksum: CRC-32/BZIP2, order: big }]
    fields: { a: { type: i32, length: [1, 2] } }
    delay: 2s
