# Each row has a command of its own, which takes the whole row.
format: 1
model: by_rows
display: { rows: 2, columns: 8 }
fields:
  text: { type: text, length: columns, pad: " " }
commands:
  top: { wire: [0x01, text], effect: { write_text: { row: 0 } } }
  bottom: { wire: [0x02, text], effect: { write_text: { row: 1 } } }
