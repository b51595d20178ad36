# What the SiliconCraft "Pro" RS485 character displays share.
# A model supplies `display`; `row`, `column` and the width of a message follow from it.
format: 1
display: { kind: character, rows: 2, columns: 16 }

hardware:
  interface: RS485
  wiring:
    - One bus takes up to 32 displays and 1000 m of cable.
    - Give each display on the bus its own address.

line:
  baud: 9600
  bauds: [4800, 9600]
  format: 8N1
  buffer: 100
  source: Communication
  assumption: >-
    There is no flow control, so a session is kept to 100 bytes between acks and split between
    commands. A broadcast has no ack, so the sender pauses instead.

address:
  range: [101, 132]
  default: 101
  broadcast: 100
  source: Communication
  assumption: A broadcast starts with STOP, so that no display is still selected, and gets no replies.

session: { open: select, close: deselect }

charsets:
  ascii:
    doc: ASCII, as the controller's ROM draws it.
    range: [0x20, 0x7F]
    map: { "¥": 0x5C, "→": 0x7E, "←": 0x7F }
    source: Serial Command
    assumption: >-
      Only 20-7F are text. The usual HD44780 ROM has ö at EF, which is the START byte. 5C, 7E and
      7F show as ¥, → and ←, and either spelling is accepted.

fields:
  baud: { values: { 9600: 0x1E, 4800: 0x1F } }
  pin: { range: [0, 7] }
  message_slot: { doc: A stored message., range: [0, 7], offset: 101 }

commands:
  select:
    doc: Start a session with one display, or with all of them.
    wire: [0xEF, address]
    reply: ack
    source: Serial Command
    assumption: EA, EF and FE inside a command's arguments are arguments, not control bytes.
    examples:
      - { with: { address: 101 }, bytes: EF 65, from: vendor }

  deselect:
    doc: End the session.
    wire: [0xEA]
    reply: ack
    source: Serial Command
    examples:
      - { bytes: EA, from: derived }

  text:
    doc: Show text at the cursor.
    wire: [text]
    fields:
      text: { type: text, length: [1, 80] }
    effect: write_text
    repeatable: false
    source: Serial Command
    assumption: Where the cursor goes after the last column is not stated.
    examples:
      - { with: { text: Gp. }, bytes: 47 70 2E, from: derived }

  glyph:
    doc: Show a custom glyph at the cursor.
    wire: [slot]
    fields:
      slot: { range: [0, 7] }
    effect: write_glyph
    repeatable: false
    source: User's Defined Characters
    examples:
      - { with: { slot: 0 }, bytes: "00", from: vendor }

  home:
    doc: Move the cursor to the top left.
    wire: [0x0B]
    effect: home
    source: Serial Command (summary table)
    examples:
      - { bytes: 0B, from: derived }

  next_row:
    doc: Move the cursor down a row.
    wire: [0x0C]
    effect: next_row
    repeatable: false
    source: Serial Command (summary table)
    assumption: The column that the cursor lands in is not stated.
    examples:
      - { bytes: 0C, from: derived }

  clear:
    doc: Blank the screen and move the cursor to the top left.
    wire: [0x0D]
    effect: clear
    source: Serial Command (summary table)
    examples:
      - { bytes: 0D, from: derived }

  cursor_underline:
    doc: Show the cursor as an underline.
    wire: [0xFE, 0x01]
    effect: cursor_underline
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 01, from: derived }

  cursor_blink:
    doc: Show the cursor as a blinking block.
    wire: [0xFE, 0x02]
    effect: cursor_blink
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 02, from: derived }

  cursor_off:
    doc: Hide the cursor.
    wire: [0xFE, 0x03]
    effect: cursor_off
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 03, from: derived }

  backlight_on:
    doc: Light the backlight, steadily.
    wire: [0xFE, 0x06]
    effect: { backlight: { on: true } }
    source: Backlight Control
    examples:
      - { bytes: FE 06, from: vendor }

  backlight_off:
    doc: Switch the backlight off.
    wire: [0xFE, 0x07]
    effect: { backlight: { on: false } }
    source: Backlight Control
    examples:
      - { bytes: FE 07, from: vendor }

  load_glyphs:
    doc: Make the stored glyphs available to show.
    wire: [0xFE, 0x08]
    effect: load_glyphs
    source: User's Defined Characters
    examples:
      - { bytes: FE 08, from: vendor }

  backlight_flash:
    doc: Flash the backlight until it is switched on or off.
    wire: [0xFE, 0x0B]
    effect: backlight_flash
    source: Backlight Control
    examples:
      - { bytes: FE 0B, from: vendor }

  all_outputs_on:
    doc: Switch every output on.
    wire: [0xFE, 0x0C]
    effect: { set_outputs: { on: true } }
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 0C, from: derived }

  all_outputs_off:
    doc: Switch every output off.
    wire: [0xFE, 0x0D]
    effect: { set_outputs: { on: false } }
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 0D, from: derived }

  read_inputs:
    doc: Ask for the levels of the eight inputs.
    wire: [0xFE, 0x0E]
    reply: inputs
    broadcast: false
    effect: none
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 0E, from: derived }

  show_startup_screen:
    doc: Show the startup screen now.
    wire: [0xFE, 0x14]
    effect: show_startup_screen
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 14, from: derived }

  set_baud:
    doc: Change the baud rate.
    wire: [0xFE, baud]
    effect: set_baud
    repeatable: false
    source: Serial Command (summary table)
    assumption: When it takes effect is not stated. Nothing is stored until save_settings.
    examples:
      - { with: { baud: 9600 }, bytes: FE 1E, from: derived }
      - { with: { baud: 4800 }, bytes: FE 1F, from: derived }

  save_settings:
    doc: Keep the address and baud rate across power cycles.
    wire: [0xFE, 0x20]
    effect: save_settings
    nonvolatile: true
    source: Serial Command (summary table)
    examples:
      - { bytes: FE 20, from: derived }

  clear_row:
    doc: Blank one row.
    wire: [0xFE, 0x2D, row]
    effect: clear_row
    source: Serial Command (summary table)
    assumption: Where the cursor is afterwards is not stated.
    examples:
      - { with: { row: 1 }, bytes: FE 2D 01, from: derived }

  clear_column:
    doc: Blank one column.
    wire: [0xFE, 0x2E, column]
    effect: clear_column
    source: Serial Command (summary table)
    assumption: Where the cursor is afterwards is not stated.
    examples:
      - { with: { column: 0 }, bytes: FE 2E 00, from: derived }

  set_address:
    doc: Give the display a new address.
    wire: [0xFE, 0x30, address]
    fields:
      address: { range: [101, 132] }
    effect: set_address
    repeatable: false
    source: Serial Command (summary table)
    assumption: >-
      When it takes effect is not stated, so the closing ack may come from the old address or the
      new one. Nothing is stored until save_settings.
    examples:
      - { with: { address: 123 }, bytes: FE 30 7B, from: derived }

  set_cursor:
    doc: Move the cursor.
    wire: [0xFE, 0x32, row, column]
    effect: move_cursor
    source: Cursor Control
    examples:
      - { with: { row: 0, column: 14 }, bytes: FE 32 00 0E, from: derived }

  set_output:
    doc: Switch one output.
    wire: [0xFE, 0x33, pin, on]
    fields:
      pin: pin
      on: { values: { true: H, false: L } }
    effect: set_output
    source: Serial Command (summary table)
    examples:
      - { with: { pin: 7, on: true }, bytes: FE 33 07 48, from: derived }

  show_message:
    doc: Put a stored message on a row.
    wire: [0xFE, 0x34, slot, row]
    fields:
      slot: message_slot
    effect: show_message
    source: User's Defined Text
    assumption: Where the cursor is afterwards is not stated.
    examples:
      - { with: { slot: 0, row: 0 }, bytes: FE 34 65 00, from: vendor }

  define_glyphs:
    doc: Store all eight custom glyphs. They show only after load_glyphs.
    wire: [0xFE, 0x64, rows]
    fields:
      rows: { doc: "Eight rows for each glyph, top first, five pixels in the low bits.", range: [0, 31], length: 64 }
    effect: store_glyphs
    nonvolatile: true
    source: User's Defined Characters
    assumption: A row is 0-31. The example's glyph is five pixels wide, as the controller's are.
    examples:
      - with:
          rows: [0x0A, 0x04, 0x04, 0x1F, 0x04, 0x04, 0x0A, 0x11,
                 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
        bytes: >-
          FE 64 0A 04 04 1F 04 04 0A 11
          00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00
          00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00
        from: vendor

  define_message:
    doc: Store a message, one row wide.
    wire: [0xFE, slot, text]
    fields:
      slot: message_slot
      text: { type: text, length: columns, pad: " " }
    effect: store_message
    nonvolatile: true
    source: Serial Command (summary table)
    assumption: Short text is padded with spaces on the right.

replies:
  ack:
    doc: The display has been selected or deselected.
    wire: [0xEE, address]
    source: Serial Command
    examples:
      - { with: { address: 101 }, bytes: EE 65, from: vendor }

  inputs:
    doc: The levels of the eight inputs.
    wire: [0xEE, address, levels]
    fields:
      levels: { doc: Bit n is the level of pin n., type: u16, mask: 0x0F0F }
    effect: report_inputs
    source: Input Port
    assumption:
      - The high nibbles are ignored. Levels are raw, since polarity is not stated.
      - An ack is a prefix of this reply, so replies are decoded knowing the request.
    examples:
      - { with: { address: 101, levels: 0xA5 }, bytes: EE 65 0A 05, from: derived }
