# Names that meet C's, C++'s or lcdwire's own once they are joined to the model's.
format: 1
model: size
title: "/* ??/ ??= \\"
doc: "ends in a backslash \\"
address: { range: [0, 65535], type: u16, order: little }
frame: [0x01, address, body]
charsets:
  of: { range: [0x00, 0xFF] }
  unused: { characters: "a" }
fields:
  t: { values: { a: 0, b: 1 } }
  command: { values: { max_len: 0, id: 1, x: 2 } }
  field: { values: { out: 0, name: 1 } }
  encode_x: { values: { only: 9 } }
  data: { flags: [bits, b] }
  no: { flags: [command, field] }
commands:
  x: { wire: [1, t, command, field, encode_x, data, no], reply: x }
  max_len: { wire: [2], doc: "/*" }
  reply_x: { wire: [3], doc: "*" }
  size_command: { wire: [4, size_t, uint8_t, size_field, linux, unix], fields: { size_t: {}, uint8_t: {}, size_field: field, linux: {}, unix: {} } }
  locals:
    wire: [5, out, capacity, i, in, number, part, span, reply, as, id, and, to_charset_of, xor_of, append_xor, lcdwire_rt_byte, { checksum: xor }]
    fields: { out: {}, capacity: {}, i: { type: bytes, length: 2, range: [1, 9] }, in: {}, number: { type: bcd, digits: 4 }, part: {}, span: {}, reply: {}, as: {}, id: {}, and: {}, to_charset_of: { type: text, length: 2 }, xor_of: {}, append_xor: {}, lcdwire_rt_byte: {} }
  derived:
    wire: [6, { length_of: a }, a, a_len, a_size, b, b_word, items, len]
    fields: { a: { type: text, length: [0, 3] }, a_len: {}, a_size: {}, b: { type: i16 }, b_word: {}, items: { type: u16, length: 2 }, len: {} }
replies:
  x: { wire: [1] }
