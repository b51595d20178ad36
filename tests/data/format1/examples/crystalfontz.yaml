# Shows a frame with a length and a CRC, error replies, and reports that come unasked.
format: 1
model: crystalfontz
title: Crystalfontz CFA533
doc: A 16x2 character LCD with a keypad, which speaks packets.
display: { rows: 2, columns: 16 }
line:
  baud: 19200
  reply_timeout: 250ms
  assumption: 19200 8N1 is taken to be the factory's setting.
gaps:
  - Only five commands are described.

frame: [opcode, { length_of: body }, body, { checksum: CRC-16/X-25, order: little }]

fields:
  data: { doc: Any bytes., type: bytes, length: [0, 16] }

commands:
  ping:
    doc: Ask for some bytes back.
    wire: [0x00, data]
    reply: pong
    effect: none
    source: Public driver and datasheet
    examples:
      - { with: { data: [] }, bytes: 00 00 47 0F }

  clear:
    doc: Blank the screen.
    wire: [0x06]
    reply: cleared
    effect: clear
    source: Public driver and datasheet
    examples:
      - { bytes: 06 00 97 5B }

  set_cursor:
    doc: Move the cursor.
    wire: [0x0B, column, row]
    fields: { row: row, column: column }
    reply: cursor_set
    effect: move_cursor
    source: Public driver and datasheet
    examples:
      - { with: { row: 1, column: 5 }, bytes: 0B 02 05 01 42 E6 }

  set_backlight:
    doc: Set the backlight's brightness, in percent.
    wire: [0x0E, level]
    fields:
      level: { range: [0, 100] }
    reply: backlight_set
    effect: [brightness, { backlight: { on: level } }]
    source: Public driver and datasheet
    examples:
      - { with: { level: 100 }, bytes: 0E 01 64 2D EA }

  write_text:
    doc: Show text at a place.
    wire: [0x1F, column, row, text]
    fields:
      row: row
      column: column
      text: { type: text, length: [1, 16] }
    reply: text_written
    effect: write_text
    source: Public driver and datasheet
    examples:
      - { with: { row: 1, column: 0, text: Hi }, bytes: 1F 04 00 01 48 69 1B 89 }

replies:
  pong: { doc: The bytes of a ping., wire: [0x40, data], source: Public driver and datasheet }
  cleared:
    doc: The screen was blanked.
    wire: [0x46]
    source: Public driver and datasheet
    examples:
      - { bytes: 46 00 F1 1D }
  cursor_set: { doc: The cursor was moved., wire: [0x4B], source: Public driver and datasheet }
  backlight_set: { doc: The backlight was set., wire: [0x4E], source: Public driver and datasheet }
  text_written: { doc: The text was shown., wire: [0x5F], source: Public driver and datasheet }

  error:
    doc: A command was refused.
    kind: error
    wire: [command]
    fields:
      command: { doc: Its type byte., range: [0, 63], offset: 0xC0 }
    source: Public driver and datasheet
    assumption: An error carries no data.

  key:
    doc: A key was pressed or released.
    kind: report
    wire: [0x80, code]
    fields:
      code: { type: u8 }
    source: Public driver and datasheet
    examples:
      - { with: { code: 4 }, bytes: 80 01 04 DC 95 }
