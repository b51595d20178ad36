# A screen whose commands answer with values, whose space is escaped, and whose names are taken.
format: 1
model: panel
display: { rows: 2, columns: 8 }
charsets:
  rom: { range: [0x20, 0x7E], reserved: [0x20], escape: 0x20 }
frame: [0x02, { length_of: body }, body]
fields:
  text: { type: text, length: [1, 16] }
  screen: { values: { front: 0, back: 1 } }
commands:
  text: { wire: [0x01, text], effect: write_text, reply: room }
  move: { wire: [0x04, row, column], effect: move_cursor, reply: room }
  dim: { wire: [0x05, level], fields: { level: { type: i8, range: [-100, 100], step: 20 } }, effect: brightness }
  flip: { wire: [0x06, screen] }
replies:
  room: { wire: [0x81, step], fields: { step: { range: [0, 255] } } }
