# Names that JavaScript or the generated package already uses, the model's own included.
format: 1
model: field_error
doc: "@deprecated {@link x} a\u200Bb\uFEFFc\u2028d */"
fields:
  promise: { values: { constructor: 0, length: 1, then: 2 } }
  omit: { values: { a: 0, b: 1 } }
  uint8_array: { values: { a: 0, b: 1 } }
  l_i_n_e: { values: { a: 0, b: 1 } }
  field_error: { values: { a: 0, b: 1 } }
  poll_command: { values: { a: 0, b: 1 } }
  lamp: { flags: [constructor, to_string, then, default] }
  lamp_flags: { values: { a: 0, b: 1 } }
commands:
  poll:
    doc: "@ts-nocheck"
    wire: [1, promise, omit, uint8_array, l_i_n_e, field_error, poll_command, lamp, lamp_flags]
  release:
    doc: "@internal"
    wire: [2, rt, types, codecs, tables, charsets, checksums, undefined, model, commands, { checksum: xor }]
    fields: { rt: {}, types: {}, codecs: {}, tables: { table: [4, 2] }, charsets: { type: text, length: 1 }, checksums: {}, undefined: {}, model: {}, commands: {} }
  send_all:
    doc: eslint-disable
    wire: [3, { length_of: data }, data, data_size, word, 0, word_bytes, { sum: [high, high_sum] }, all]
    fields:
      data: { type: bytes, length: [0, 2] }
      data_size: {}
      word: { type: text, length: [0, 2] }
      word_bytes: {}
      high: { range: [0, 3], scale: 4 }
      high_sum: { range: [0, 3] }
      all: { type: bytes, length: 2 }
  address: { wire: [4, name, then, to_string, value_of, has_own_property, constructor], fields: { name: {}, then: {}, to_string: {}, value_of: {}, has_own_property: {}, constructor: {} } }
  then: { wire: [5], reply: then }
  constructor: { wire: [6] }
  to_string: { wire: [7] }
  get: { wire: [8], reply: done }
  async: { wire: [9] }
  driver: { wire: [10] }
replies:
  then: { wire: [1, then], fields: { then: {} } }
  done: { wire: [2, name, value_of], fields: { name: {}, value_of: { type: bool } } }
