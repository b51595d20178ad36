# Shows bare replies, which mean something only after their request.
format: 1
model: matrix_orbital
title: Matrix Orbital LK204
doc: A 20x4 serial character LCD.
display: { rows: 4, columns: 20 }
line:
  baud: 19200
  bauds: [9600, 19200]
  assumption: The rate is the default of LCDproc's driver, which can also run at 9600.
gaps:
  - Only the part that LCDproc's MtxOrb driver uses is described.

charsets:
  bytes:
    doc: Text bytes show as they are.
    range: [0x20, 0xFF]
    map: { "█": 0xFF }
    reserved: [0xFE]
    assumption: LCDproc draws a block with FF. The rest of the ROM is not known, and is passed through as Latin-1.

fields:
  glyph_slot: { doc: A custom glyph., range: [0, 7] }
  pin: { doc: An output., range: [0, 5], offset: 1 }

replies:
  module_type:
    doc: Which product it is.
    wire: [code]
    fields: { code: { type: u8 } }
    source: LCDproc's MtxOrb driver
  firmware:
    doc: The firmware's version.
    wire: [version]
    fields: { version: { type: u8 } }
    source: LCDproc's MtxOrb driver
  serial_number:
    doc: The module's serial number.
    wire: [number]
    fields: { number: { type: u16 } }
    source: LCDproc's MtxOrb driver
    assumption: The high byte is taken to come first.

commands:
  text:
    doc: Show text at the cursor.
    wire: [text]
    fields:
      text: { type: text, length: [1, 80] }
    effect: write_text
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { text: Hi }, bytes: 48 69 }

  glyph:
    doc: Show a custom glyph at the cursor.
    wire: [slot]
    fields: { slot: glyph_slot }
    effect: write_glyph
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { slot: 7 }, bytes: "07" }

  define_glyph:
    doc: Define one custom glyph.
    wire: [0xFE, 0x4E, slot, rows]
    fields:
      slot: glyph_slot
      rows: { doc: "Eight rows, top first, five pixels in the low bits.", range: [0, 31], length: 8 }
    effect: define_glyph
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { slot: 1, rows: [31, 0, 0, 0, 0, 0, 0, 31] }, bytes: FE 4E 01 1F 00 00 00 00 00 00 1F }

  set_cursor:
    doc: Move the cursor.
    wire: [0xFE, 0x47, column, row]
    fields:
      row: { like: row, offset: 1 }
      column: { like: column, offset: 1 }
    effect: move_cursor
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { row: 3, column: 0 }, bytes: FE 47 01 04 }

  set_contrast:
    doc: Set the contrast.
    wire: [0xFE, 0x50, level]
    fields: { level: { type: u8 } }
    effect: contrast
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { level: 128 }, bytes: FE 50 80 }

  set_brightness:
    doc: Set the backlight's brightness.
    wire: [0xFE, 0x99, level]
    fields: { level: { type: u8 } }
    effect: brightness
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { level: 255 }, bytes: FE 99 FF }

  backlight_on:
    doc: Light the backlight.
    wire: [0xFE, 0x42, minutes]
    fields: { minutes: { doc: For how long., type: u8 } }
    effect: { backlight: { on: true } }
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { minutes: 0 }, bytes: FE 42 00 }

  output_on:
    doc: Switch an output on.
    wire: [0xFE, 0x57, pin]
    effect: { set_output: { on: true } }
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { pin: 0 }, bytes: FE 57 01 }

  output_off:
    doc: Switch an output off.
    wire: [0xFE, 0x56, pin]
    effect: { set_output: { on: false } }
    source: LCDproc's MtxOrb driver
    examples:
      - { with: { pin: 5 }, bytes: FE 56 06 }

  clear:
    doc: Blank the screen.
    wire: [0xFE, 0x58]
    effect: clear
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 58 }

  home:
    doc: Move the cursor to the top left.
    wire: [0xFE, 0x48]
    effect: home
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 48 }

  wrap_on:
    doc: Let text run on into the next row.
    wire: [0xFE, 0x43]
    effect: { wrap: { on: true } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 43 }

  wrap_off:
    doc: Keep text to its row.
    wire: [0xFE, 0x44]
    effect: { wrap: { on: false } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 44 }

  autoscroll_on:
    doc: Scroll up when text passes the last cell.
    wire: [0xFE, 0x51]
    effect: { autoscroll: { on: true } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 51 }

  autoscroll_off:
    doc: Go on at the top left when text passes the last cell.
    wire: [0xFE, 0x52]
    effect: { autoscroll: { on: false } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 52 }

  blink_on:
    doc: Show the blinking cursor.
    wire: [0xFE, 0x53]
    effect: { cursor_blink: { on: true } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 53 }

  blink_off:
    doc: Hide the blinking cursor.
    wire: [0xFE, 0x54]
    effect: { cursor_blink: { on: false } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 54 }

  underline_on:
    doc: Show the underline cursor.
    wire: [0xFE, 0x4A]
    effect: { cursor_underline: { on: true } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 4A }

  underline_off:
    doc: Hide the underline cursor.
    wire: [0xFE, 0x4B]
    effect: { cursor_underline: { on: false } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 4B }

  backlight_off:
    doc: Switch the backlight off.
    wire: [0xFE, 0x46]
    effect: { backlight: { on: false } }
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 46 }

  read_module_type:
    doc: Ask which product it is.
    wire: [0xFE, 0x37]
    effect: none
    reply: module_type
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 37 }

  read_firmware:
    doc: Ask for the firmware's version.
    wire: [0xFE, 0x36]
    effect: none
    reply: firmware
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 36 }

  read_serial_number:
    doc: Ask for the serial number.
    wire: [0xFE, 0x35]
    effect: none
    reply: serial_number
    source: LCDproc's MtxOrb driver
    examples:
      - { bytes: FE 35 }
