# Another display under a built-in model's name.
format: 1
model: sc2004pro
display: { rows: 2, columns: 8 }
commands:
  text: { wire: [text], fields: { text: { type: text, length: [1, 8] } }, effect: write_text }
  set_cursor: { wire: [0x1B, row, column], effect: move_cursor }
  clear: { wire: [0x0C], effect: clear }
