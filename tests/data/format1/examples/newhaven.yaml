# Shows a byte that is a table look-up plus a field.
format: 1
model: newhaven
title: Newhaven NHD-0420D3Z
doc: A 20x4 serial character LCD.
display: { rows: 4, columns: 20 }
line:
  baud: 9600
  assumption: The bytes come from public drivers, which don't state the line settings. 9600 8N1 is assumed.
gaps:
  - Only the commands that public drivers use are described.

charsets:
  bytes:
    doc: Text bytes show as they are.
    range: [0x20, 0xFF]
    reserved: [0xFE]
    assumption: The ROM is not known, so bytes above 7E are passed through as Latin-1.

commands:
  text:
    doc: Show text at the cursor.
    wire: [text]
    fields:
      text: { type: text, length: [1, 80] }
    effect: write_text
    source: Public drivers
    examples:
      - { with: { text: Hi }, bytes: 48 69 }

  set_cursor:
    doc: Move the cursor.
    wire: [0xFE, 0x45, { sum: [row, column] }]
    fields:
      row: { like: row, table: [0x00, 0x40, 0x14, 0x54] }
    effect: move_cursor
    source: Public drivers
    examples:
      - { with: { row: 2, column: 3 }, bytes: FE 45 17 }

  set_contrast:
    doc: Set the contrast.
    wire: [0xFE, 0x52, level]
    fields:
      level: { range: [1, 50] }
    effect: contrast
    source: Public drivers
    examples:
      - { with: { level: 50 }, bytes: FE 52 32 }

  set_brightness:
    doc: Set the backlight's brightness.
    wire: [0xFE, 0x53, level]
    fields:
      level: { range: [1, 8] }
    effect: brightness
    source: Public drivers
    examples:
      - { with: { level: 8 }, bytes: FE 53 08 }

  display_on:
    doc: Show the screen's contents.
    wire: [0xFE, 0x41]
    effect: { display: { on: true } }
    source: Public drivers
    examples:
      - { bytes: FE 41 }

  display_off:
    doc: Hide the screen's contents.
    wire: [0xFE, 0x42]
    effect: { display: { on: false } }
    source: Public drivers
    examples:
      - { bytes: FE 42 }

  home:
    doc: Move the cursor to the top left.
    wire: [0xFE, 0x46]
    effect: home
    source: Public drivers
    examples:
      - { bytes: FE 46 }

  underline_on:
    doc: Show the underline cursor.
    wire: [0xFE, 0x47]
    effect: { cursor_underline: { on: true } }
    source: Public drivers
    examples:
      - { bytes: FE 47 }

  underline_off:
    doc: Hide the underline cursor.
    wire: [0xFE, 0x48]
    effect: { cursor_underline: { on: false } }
    source: Public drivers
    examples:
      - { bytes: FE 48 }

  cursor_left:
    doc: Move the cursor one cell left.
    wire: [0xFE, 0x49]
    effect: cursor_left
    source: Public drivers
    examples:
      - { bytes: FE 49 }

  cursor_right:
    doc: Move the cursor one cell right.
    wire: [0xFE, 0x4A]
    effect: cursor_right
    source: Public drivers
    examples:
      - { bytes: FE 4A }

  blink_on:
    doc: Show the blinking cursor.
    wire: [0xFE, 0x4B]
    effect: { cursor_blink: { on: true } }
    source: Public drivers
    examples:
      - { bytes: FE 4B }

  blink_off:
    doc: Hide the blinking cursor.
    wire: [0xFE, 0x4C]
    effect: { cursor_blink: { on: false } }
    source: Public drivers
    examples:
      - { bytes: FE 4C }

  backspace:
    doc: Move the cursor one cell left and blank that cell.
    wire: [0xFE, 0x4E]
    effect: backspace
    source: Public drivers
    examples:
      - { bytes: FE 4E }

  clear:
    doc: Blank the screen.
    wire: [0xFE, 0x51]
    effect: clear
    delay: 2ms
    source: Public drivers
    examples:
      - { bytes: FE 51 }

  shift_left:
    doc: Slide the picture one cell left.
    wire: [0xFE, 0x55]
    effect: shift_left
    source: Public drivers
    examples:
      - { bytes: FE 55 }

  shift_right:
    doc: Slide the picture one cell right.
    wire: [0xFE, 0x56]
    effect: shift_right
    source: Public drivers
    examples:
      - { bytes: FE 56 }

  show_version:
    doc: Put the firmware version on the screen.
    wire: [0xFE, 0x70]
    source: Public drivers
    examples:
      - { bytes: FE 70 }

  show_baud:
    doc: Put the baud rate on the screen.
    wire: [0xFE, 0x71]
    source: Public drivers
    examples:
      - { bytes: FE 71 }
