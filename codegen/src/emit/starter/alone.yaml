# This also defines the fields `row` and `column`, both counted from 0.
display: { kind: character, rows: 2, columns: 16 }

line: { baud: 9600, format: 8N1 }

# If every message carries an address or a checksum, say so once:
# address: { range: [1, 32], default: 1 }
# frame: [0x02, address, body, { checksum: xor }]

# Replace these with your datasheet's commands.
commands:
  clear:
    doc: Blank the screen.
    wire: [0xFE, 0x01]   # the bytes in order: numbers, and names of fields
    effect: clear        # what it does, so that lcdwire can emulate it and plan screen updates
    delay: 2ms           # how long the display needs afterwards
    source: Section 4.1  # where the datasheet says so

  set_cursor:
    doc: Move the cursor.
    wire: [0xFE, 0x02, row, column]
    effect: move_cursor
    # `check` tests each example. Mark one that the datasheet prints `from: vendor`.
    examples:
      - { with: { row: 1, column: 5 }, bytes: FE 02 01 05 }

  set_contrast:
    doc: Set the contrast.
    wire: [0xFE, 0x03, level]
    fields:
      level: { range: [0, 9], offset: 1 }   # users give 0-9, and the wire carries 1-10
    effect: contrast
    assumption: Where the datasheet is unclear, say here what you decided and why.

  text:
    doc: Show text at the cursor.
    wire: [text]
    fields:
      text: { type: text, length: [1, 32] }   # printable ASCII, unless you add `charsets`
    effect: write_text
