format: 1
model: small
doc: Just enough to show what generated code looks like.
display: { rows: 2, columns: 8 }
commands:
  set_cursor:
    doc: Move the cursor.
    wire: [0xFE, { base: 0x80, sum: [row, column] }]
    fields:
      row: { like: row, scale: 0x40 }
  title:
    wire: [0x01, text]
    fields:
      text: { type: text, length: columns, pad: " " }
    reply: done
replies:
  done: { wire: [0x06] }
