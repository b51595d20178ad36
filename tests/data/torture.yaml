# Names that are keywords or that generated code uses itself, and prose that looks like code.
format: 1
model: torture
title: "*/ \"\"\" ]] </title> \\"
doc: &prose "*/ /* \"\"\" ''' ]] ]=] --[[ \\ \\u{0} ${x} `x` {0} %s ??/\n\n    panic!()\n```\nassert!(false)\n```\n- [link] <b>&amp; | http://example.com 1. \u202E\t\0 é😀 \\"
gaps: [*prose]
display: { rows: 2, columns: 4 }
address: { range: [0, 255], assumption: *prose }
frame: [0xAA, address, body]
charsets:
  class: { doc: *prose, range: [0x20, 0x7E], map: { "\u202E": 0x80, "😀": 0x81, "\n": 0x82, "\u0301": 0x83 } }
fields:
  result: { doc: *prose, range: [0, 3] }
  option: { values: { none: 0, some: 1, self: 2, "null": 3, default: 4, class: 5, name: 6, value: 7, mro: 8, "true": 9 } }
  command: { type: text, length: [0, 3] }
  rules: { flags: [in, self, eof, "null", type], labels: { 1: *prose } }
commands:
  type:
    doc: *prose
    source: *prose
    assumption: *prose
    confirmed: *prose
    wire: [1, type, async, class, default, on, self, super, crate]
    fields: { type: result, async: option, class: rules, default: {}, on: { type: bool }, self: {}, super: {}, crate: {} }
    reply: type
  async:
    wire: [2, input, out, buffer, address, sum, { sum: [len, size] }, { length_of: data }, data, data_size]
    fields: { input: result, out: {}, buffer: {}, address: { range: [1, 2] }, sum: {}, len: { range: [0, 3], scale: 4 }, size: result, data: command, data_size: {} }
  class:
    wire: [3, int, char, void, register, end, function, local, nil, lambda, from, new, this, constructor, errno, bool]
    fields: { int: {}, char: {}, void: {}, register: {}, end: {}, function: {}, local: {}, nil: {}, lambda: {}, from: {}, new: {}, this: {}, constructor: {}, errno: {}, bool: { type: bool } }
  default:
    wire: [4, name, command, 0x00, kind, encode, bytes, str, message, fields, reader, writer, error]
    fields: { name: option, kind: {}, encode: {}, bytes: { type: bytes, length: 2 }, str: {}, message: {}, fields: {}, reader: {}, writer: {}, error: {} }
  on: { wire: [5], doc: "1. A list?" }
  self: { wire: [6], doc: "- or this" }
  encode: { wire: [7, result] }
  decode: { wire: [8, option] }
  new: { wire: [9] }
  name: { wire: [10] }
  send: { wire: [11] }
  close: { wire: [12] }
  clone: { wire: [13] }
  result: { wire: [14, { ascii: "*/\"\\??/`]]" }] }
  command: { wire: [15] }
  none: { wire: [16] }
  constructor: { wire: [17] }
  toString: { wire: [18, camelCase], fields: { camel_case: {} } }
  then: { wire: [19] }
  torture: { wire: [20] }
  type_reply: { wire: [21] }
  is_on: { wire: [22] }
replies:
  type: { wire: [1, type], fields: { type: { range: [5, 9] } } }
  error: { kind: error, wire: [2, result], doc: *prose }
