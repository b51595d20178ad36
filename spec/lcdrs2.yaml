# It looks like Newhaven's protocol and is not: 45, 52, 53, 55 and 56 differ.
format: 1
model: lcdrs2
title: LCDRS2
doc: An RS232 adapter for 16x2 HD44780 character LCDs.
display: { kind: character, rows: 2, columns: 16, backlight: false, cursor: underline, source: Features }

hardware:
  interface: RS232
  supply: 5 V nominal, 4.8 to 5.3 V; 5.5 V is the absolute maximum
  ratings:
    Current without the backlight: 4 mA typical, 8 mA at most
    Operating temperature: -20 to 70 °C
    Storage temperature: -30 to 80 °C
    Size: 58 x 30 mm, up to 8 mm high
  wiring:
    - Connect the supply and the host to J3.
    - A PC's serial port needs a straight-through cable to the female DB9. That connector can also carry the supply.
    - The adapter fits 1602A, 1602B, 1602K and 1602S LCDs, with or without a backlight.
  connectors:
    J3:
      doc: The supply and the host.
      pins:
        1: VDD, the +5 V supply
        2: VSS, ground
        3: RS232-TXD, data from the adapter to the host
        4: RS232-RXD, data from the host to the adapter
        5: MCU-RXD, not connected
        6: MCU-TXD, not connected
    J1 and J2:
      doc: The LCD, with the backlight on the last two pins.
      pins:
        1: VSS, ground
        2: VDD, +5 V for the LCD's logic
        3: VO, contrast
        4: RS, register select
        5: R/W, read or write
        6: E, enable
        11-14: DB4 to DB7, data
        15: LED+, the backlight's supply
        16: LED-, the backlight's ground
    J5:
      doc: The LCD, with the backlight on the first two pins.
      pins:
        1: LED-, the backlight's ground
        2: LED+, the backlight's supply
        3: VSS, ground
        4: VDD, +5 V for the LCD's logic
        5: VO, contrast
        6: RS, register select
        7: R/W, read or write
        8: E, enable
        13-16: DB4 to DB7, data
  jumpers:
    R6: { doc: "Sets the contrast, with any LCD." }
    VR2: { doc: Sets the contrast with a 1602B or 1602S LCD. }
  unknown:
    - Pins 7-10 of J1 and J2, and pins 9-12 of J5. Their entries are not legible.
    - The DB9's pin numbers, and which pin takes the supply.
    - How to convert the port to TTL levels, which is said to be possible.
    - The backlight's current.
    - The contrast trimmer for a 1602K LCD. Its caption is only partly legible.
  source: The datasheet's text, without its drawings (sections 1 to 3 and 6 to 9)

line: { baud: 9600, format: 8N1, source: RS-232 Communications }

charsets:
  hd44780:
    doc: The HD44780's A00 ROM, which has ASCII, katakana and some symbols.
    range: [0x20, 0x7F]
    map:
      "¥": 0x5C
      "→←": 0x7E
      "°": 0xDF
      "\u00A0｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ": 0xA0
      "ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ": 0xB0
      "ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ": 0xC0
      "ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ": 0xD0
      "αäβεμσρｇ√⁻ｊˣ¢£ñö": 0xE0
      "ｐｑθ∞ΩüΣπｘｙ千万円÷": 0xF0
      "\u00B5": 0xE4 # the micro sign, beside Greek mu
      "\u2126": 0xF4 # the ohm sign, beside Greek omega
    source: ASCII TEXT
    assumption: >-
      The ROM is not named and is taken to be A00. Glyphs that Unicode lacks have stand-ins:
      full-width letters for the descenders and x-bar, and ⁻ for "to the power of -1".

fields:
  line: { doc: Which rows move., values: { all: 0, first: 1, second: 2 } }
  glyph_slot: { doc: A custom glyph., range: [0, 7] }

commands:
  text:
    doc: Show text at the cursor.
    wire: [text]
    fields:
      text: { type: text, length: [1, 80] }
    effect: write_text
    repeatable: false
    source: ASCII TEXT
    assumption: Where the cursor goes after the last column is not stated.
    examples:
      - { with: { text: Hello }, bytes: 48 65 6C 6C 6F, from: derived }
      - { with: { text: 25°C }, bytes: 32 35 DF 43, from: derived }

  glyph:
    doc: Show a custom glyph at the cursor.
    wire: [slot]
    fields:
      slot: glyph_slot
    effect: write_glyph
    repeatable: false
    source: ASCII TEXT
    examples:
      - { with: { slot: 6 }, bytes: "06", from: derived }

  display_on:
    doc: Show the screen's contents.
    wire: [0xFE, 0x41]
    effect: { display: { on: true } }
    source: Turn On Display
    examples:
      - { bytes: FE 41, from: derived }

  display_off:
    doc: Hide the screen's contents, keeping them.
    wire: [0xFE, 0x42]
    effect: { display: { on: false } }
    source: Turn Off Display
    examples:
      - { bytes: FE 42, from: derived }

  set_cursor:
    doc: Move the cursor.
    wire: [0xFE, 0x45, column, row]
    fields:
      row: { like: row, offset: 1 }
      column: { like: column, offset: 1 }
    effect: move_cursor
    source: Set Cursor Position
    assumption: The column is sent first, and both count from 1 on the wire.
    examples:
      - { with: { row: 1, column: 5 }, bytes: FE 45 06 02, from: derived }

  home:
    doc: Move the cursor to the top left.
    wire: [0xFE, 0x46]
    effect: home
    source: Home Cursor
    examples:
      - { bytes: FE 46, from: derived }

  cursor_underline:
    doc: Show the cursor as an underline.
    wire: [0xFE, 0x47]
    effect: cursor_underline
    source: Turn On Underline Cursor
    examples:
      - { bytes: FE 47, from: derived }

  cursor_off:
    doc: Hide the cursor.
    wire: [0xFE, 0x48]
    effect: cursor_off
    assumption: No command stops the blinking alone, so this one is taken to end it too.
    source: Turn Off Cursor
    examples:
      - { bytes: FE 48, from: derived }

  cursor_left:
    doc: Move the cursor one cell left.
    wire: [0xFE, 0x49]
    effect: cursor_left
    repeatable: false
    source: Move Cursor Left One Space
    examples:
      - { bytes: FE 49, from: derived }

  cursor_right:
    doc: Move the cursor one cell right.
    wire: [0xFE, 0x4A]
    effect: cursor_right
    repeatable: false
    source: Move Cursor Right One Space
    examples:
      - { bytes: FE 4A, from: derived }

  cursor_blink:
    doc: Blink the cell under the cursor.
    wire: [0xFE, 0x4B]
    effect: cursor_blink
    source: Turn On Blinking Cursor
    examples:
      - { bytes: FE 4B, from: derived }

  backspace:
    doc: Move the cursor one cell left and blank that cell.
    wire: [0xFE, 0x4E]
    effect: backspace
    repeatable: false
    source: Back Space
    examples:
      - { bytes: FE 4E, from: derived }

  clear:
    doc: Blank the screen and move the cursor to the top left.
    wire: [0xFE, 0x51]
    effect: clear
    source: Clear Screen
    examples:
      - { bytes: FE 51, from: derived }

  backlight_on:
    doc: Light the backlight.
    wire: [0xFE, 0x52]
    effect: { backlight: { on: true } }
    source: Set Backlight on
    examples:
      - { bytes: FE 52, from: derived }

  backlight_off:
    doc: Switch the backlight off.
    wire: [0xFE, 0x53]
    effect: { backlight: { on: false } }
    source: Set Backlight off
    examples:
      - { bytes: FE 53, from: derived }

  define_glyph:
    doc: Define one custom glyph.
    wire: [0xFE, 0x54, slot, rows]
    fields:
      slot: glyph_slot
      rows: { doc: "Eight rows, top first, five pixels in the low bits.", range: [0, 31], length: 8 }
    effect: define_glyph
    source: Load Custom Characters
    examples:
      - with: { slot: 0, rows: [0x04, 0x00, 0x04, 0x08, 0x10, 0x11, 0x0E, 0x00] }
        bytes: FE 54 00 04 00 04 08 10 11 0E 00
        from: vendor

  shift_left:
    doc: Slide the picture one cell left, with the cursor.
    wire: [0xFE, 0x55, line]
    effect: shift_left
    repeatable: false
    source: Shift Display to the Left
    examples:
      - { with: { line: second }, bytes: FE 55 02, from: derived }

  shift_right:
    doc: Slide the picture one cell right, with the cursor.
    wire: [0xFE, 0x56, line]
    effect: shift_right
    repeatable: false
    source: Shift Display to the Right
    assumption: The syntax line has no argument. The parameter table and the summary give one, so it is sent.
    examples:
      - { with: { line: first }, bytes: FE 56 01, from: derived }

  show_version:
    doc: Put the firmware version and the baud rate on the screen.
    wire: [0xFE, 0x57]
    source: Display Firmware Version Number & RS232 Baud Rate
    examples:
      - { bytes: FE 57, from: derived }

  hd44780:
    doc: Pass an instruction straight to the LCD controller.
    wire: [0xFE, 0x58, instruction]
    fields:
      instruction: { type: u8 }
    repeatable: false
    source: Direct HD44780 Command
    assumption: Some instructions move or shift, so none is retried.
    examples:
      - { with: { instruction: 255 }, bytes: FE 58 FF, from: derived }
