# A model and commands with the names of what clients and the index gained later.
format: 1
model: cursor
display: { rows: 1, columns: 4 }
commands:
  open: { wire: [1] }
  close: { wire: [2] }
  screen: { wire: [3] }
  home: { wire: [4], effect: home }
  print: { wire: [5, text], fields: { text: { type: text, length: 4 } }, effect: write_text }
