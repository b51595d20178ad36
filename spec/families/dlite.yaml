# What the SiliconCraft "Dlite" seven-segment modules share.
# A model supplies `display`, and the commands whose opcodes differ between modules.
format: 1
display: { kind: seven_segment, columns: 4 }

hardware:
  interface: RS232 or TTL, in a daisy chain

line:
  baud: 9600
  bauds: [9600, 19200, 38400]
  format: 8N1
  delay: { 9600: 10ms, 19200: 5ms, 38400: 3ms }
  source: Communication Protocol; Command Delay
  assumption: The delay counts from the last byte leaving the port.

power_up:
  page: 0
  assumption: What page 0 holds before it is first saved is not stated. It is taken to be blank.

address:
  range: [1, 255]
  except: [30]
  default: 255
  source: Communication Protocol
  assumption: The range is not stated. 1-255 without the reserved 30 makes the 254 modules advertised.

frame: [address, body]

charsets:
  digits:
    doc: The characters that the module can draw.
    characters: "0123456789AbCcdEFHhIJLnOoPrStUuy- "
    source: Display ASCII characters
    assumption: Anything not listed would show blank, so it is refused. A space is taken to show blank.

fields:
  baud: { values: { 9600: 36, 19200: 18, 38400: 9 } }
  page: { doc: A stored display., range: [0, 19] }

commands:
  segments:
    doc: Light any segments.
    wire: [{ ascii: a }, digits]
    fields:
      digits: { doc: "The segments of each digit, leftmost first.", length: columns }
    effect: set_segments
    source: Individual Segment Control
    assumption: The digit with the highest number, which is sent first, is the leftmost.

  text:
    doc: Show text.
    wire: [{ ascii: b }, text]
    fields:
      text: { type: text, length: columns, pad: " " }
    effect: { write_text: { row: 0, column: 0 } }
    source: Display ASCII characters
    assumption: Short text is padded with spaces on the right.

  set_points:
    doc: Light decimal points.
    wire: [{ ascii: c }, mask]
    fields:
      mask: { doc: Bit 0 is the rightmost digit's point., range: [0, 0x0F] }
    effect: set_points
    source: Decimal Points Display Control
    assumption: Point n belongs to digit n. Whether points outlast new text is not stated.
    examples:
      - { with: { mask: 5 }, bytes: FF 63 05, from: vendor }

  toggle_dim:
    doc: Switch between full and half brightness.
    wire: [{ ascii: n }]
    effect: toggle_dim
    repeatable: false
    source: Dimming the Display
    assumption: It toggles, so it is never retried. No command sets the brightness outright.
    examples:
      - { address: 84, bytes: 54 6E, from: derived }

  restore_page:
    doc: Show a stored display.
    wire: [{ ascii: r }, page]
    effect: restore_page
    source: Save and Restore Display Value
    assumption: The 20 pages are numbered 0-19.
    examples:
      - { with: { page: 9 }, address: 181, bytes: B5 72 09, from: derived }

  save_page:
    doc: Store what is showing. Page 0 is shown at power-up.
    wire: [{ ascii: s }, page]
    effect: save_page
    nonvolatile: true
    source: Save and Restore Display Value
    assumption: The 20 pages are numbered 0-19.
    examples:
      - { with: { page: 19 }, address: 170, bytes: AA 73 13, from: derived }

  configure:
    doc: >-
      Store the settings to use after the next power cycle. It carries no address, so every module
      on the chain takes it.
    framed: false
    wire: [0x1E, 0x1E, baud, address]
    fields:
      baud: baud
      address: address
    effect: [store_settings, { write_text: { text: " SEt", row: 0, column: 0 } }]
    nonvolatile: true
    source: Communication Protocol
    assumption: With several modules connected, all of them get the same address.
