format: 1
model: sc6dlite
title: SiliconCraft SC6Dlite
doc: Six seven-segment LED digits on an RS232 or TTL daisy chain.
extends: families/dlite.yaml
display: { columns: 6, source: User's manual }

hardware:
  unknown:
    - The supply voltage and current. Do not assume the SC4DliteA's.
    - The connectors and their pins.
    - The longest chain and the longest cable.
  source: A summary of the user's manual, which covers only the protocol

line: { source: User's manual }
power_up:
  assumption: Page 0 is taken to show at power-up, as on the SC4DliteA, and to be blank until it is saved.
address:
  source: User's manual
  assumption: Address 30 is taken to be reserved for configure, as on the SC4DliteA.
charsets:
  digits: { source: User's manual }

commands:
  segments:
    fields:
      digits: { flags: [f, c, g, b, dp, e, d, a] }
    source: User's manual
    examples:
      - { with: { digits: [a|e|f|g, 0, 0, 0, 0, 0] }, bytes: FF 61 A5 00 00 00 00 00, from: vendor }

  text:
    source: User's manual
    examples:
      - { with: { text: HELP12 }, bytes: FF 62 48 45 4C 50 31 32, from: vendor }

  set_points:
    fields:
      mask: { range: [0, 0x3F] }
    source: User's manual
    examples:
      - { with: { mask: 27 }, address: 19, bytes: 13 63 1B, from: derived }

  toggle_dim: { source: User's manual }
  restore_page: { source: User's manual }
  save_page: { source: User's manual }

  configure:
    effect: store_settings
    source: User's manual
    examples:
      - { with: { baud: 38400, address: 226 }, bytes: 1E 1E 09 E2, from: derived }

  show_unsigned:
    doc: Show an unsigned number of up to six digits.
    wire: [{ ascii: d }, value]
    fields:
      value: { type: u32, range: [0, 999999] }
    effect: show_number
    source: User's manual
    assumption: A larger number shows as dashes, so it is refused.
    examples:
      - { with: { value: 999999 }, bytes: FF 64 00 0F 42 3F, from: vendor }

  show_signed:
    doc: Show a signed number of up to six places.
    wire: [{ ascii: e }, value]
    fields:
      value: { type: i32, range: [-99999, 999999] }
    effect: show_number
    source: User's manual
    examples:
      - { with: { value: -256 }, bytes: FF 65 FF FF FF 00, from: vendor }

  show_unsigned_short:
    doc: Show an unsigned 16-bit number.
    wire: [{ ascii: f }, value]
    fields:
      value: { type: u16 }
    effect: show_number
    source: User's manual
    examples:
      - { with: { value: 64261 }, bytes: FF 66 FB 05, from: vendor }

  show_signed_short:
    doc: Show a signed 16-bit number.
    wire: [{ ascii: g }, value]
    fields:
      value: { type: i16 }
    effect: show_number
    source: User's manual
    examples:
      - { with: { value: -256 }, bytes: FF 67 FF 00, from: vendor }
