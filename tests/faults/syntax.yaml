format: 1
model: faulty
commands:
  clear:
    doc: Note: this needs quotes
