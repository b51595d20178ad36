# Short framed text with escapes, both at the cursor and at a place.
format: 1
model: by_packets
display: { rows: 3, columns: 10 }
charsets:
  rom: { range: [0x20, 0x30], reserved: [0x2F], escape: 0x2F }
frame: [0x02, { length_of: body }, body, { checksum: xor }]
fields:
  text: { type: text, length: [1, 4] }
commands:
  text: { wire: [0x01, text], effect: write_text }
  put: { wire: [0x02, row, column, text], effect: write_text }
  glyph: { wire: [0x03, slot], fields: { slot: { range: [0, 3] } }, effect: write_glyph }
  move: { wire: [0x04, row, column], effect: move_cursor }
  define_glyph: { wire: [0x05, slot, rows], fields: { slot: { range: [0, 7] }, rows: { length: 8, range: [0, 31] } }, effect: define_glyph }
