# Names that meet Python's own or the package's, the model's among them, and each kind of answer.
format: 1
model: error
title: Ends in a quote"
fields:
  iterable: { flags: [name, value, real], range: [-8, 7], type: i8 }
  u8: { values: { mro: 1, name: 2 } }
  commands: { type: bytes, length: [1, 2] }
  protocol: { flags: [a, b], length: 2 }
commands:
  toggle: { wire: [1], reply: ok, effect: toggle_dim }
  store: { wire: [2], reply: ok, nonvolatile: true }
  light: { wire: [3], reply: ok }
  int:
    wire: [4, mro, int, name, reader, cls, range, tuple, classmethod, frame, dataclass, enum, l]
    fields: { mro: {}, int: {}, name: {}, reader: {}, cls: {}, range: {}, tuple: {}, classmethod: {}, frame: {}, dataclass: {}, enum: {}, l: {} }
  tuple:
    wire: [5, { length_of: len }, len, struct, len_size, iterable, u8, u8_word, protocol]
    fields: { len: commands, struct: { type: bytes, length: 1 }, len_size: {}, u8_word: {} }
    reply: listed
  error: { wire: [6] }
  ok_reply: { wire: [7] }
  iterable: { wire: [8] }
  not_implemented_error: { wire: [9] }
  l_i_n_e: { wire: [10] }
  n_a_m_e: { wire: [11] }
  poll: { wire: [12], reply: pair }
  super: { wire: [13] }
  list: { wire: [14] }
  reply: { wire: [15] }
  open: { wire: [16] }
  screen: { wire: [17] }
  port: { wire: [18] }
  close: { wire: [19] }
  async_error: { wire: [20] }
replies:
  ok: { wire: [6] }
  listed: { wire: [7, commands, 0], fields: { commands: { like: commands, range: [1, 255] } } }
  refused: { kind: error, wire: [0x15, list], fields: { list: { values: { busy: 4, too_hot: 9 } } } }
  nak: { kind: error, wire: [0x16] }
  pair: { wire: [8, a, b], fields: { a: {}, b: {} } }
