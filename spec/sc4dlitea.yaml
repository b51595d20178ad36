format: 1
model: sc4dlitea
title: SiliconCraft SC4DliteA
doc: Four seven-segment LED digits on an RS232 or TTL daisy chain.
extends: families/dlite.yaml
display: { kind: seven_segment, columns: 4, source: General Description }

hardware:
  supply: 5 V DC ±10%
  ratings:
    Current: 100 mA on average
    TTL input: 5.5 V at most
    TTL output, high: 3.3 V
    RS232 cable: 3 m at most
    Operating temperature: 0 to 70 °C
    Mounting holes: 3 mm in diameter
  wiring:
    - Connect the host's transmit line to the receive pin of J1 on the first module.
    - Connect each module's J2 to the next module's J1. A chain takes up to 254 modules.
    - Give each module its own address before you chain it, since configure reaches them all.
    - Run a separate power cable for every five modules.
  connectors:
    J1: { doc: "The input, at RS232 or TTL levels." }
    J2: { doc: The output to the next module. }
  unknown:
    - The pins of J1 and J2, and which of them take the supply.
  source: The datasheet's text, without its drawings (Connector Pin Out; Electrical Specification)

power_up:
  doc: The baud rate and the address show briefly first, as "b9.6" and "Id 255".
  source: Communication Protocol; Save and Restore Display Value

charsets:
  digits:
    map: { "°": T }

fields:
  point: { doc: Whether this decimal point is lit at power-up., values: { true: 8, false: 0 } }

commands:
  segments:
    fields:
      digits: { flags: [e, d, c, g, dp, f, b, a] }
    examples:
      - { with: { digits: [e|g|f|a, 0, 0, 0] }, bytes: FF 61 95 00 00 00, from: vendor }

  text:
    examples:
      - { with: { text: HELP }, bytes: FF 62 48 45 4C 50, from: vendor }
      - { with: { text: 25°C }, bytes: FF 62 32 35 54 43, from: vendor }

  show_bcd:
    doc: Show four digits, sent as BCD.
    wire: [{ ascii: d }, value]
    fields:
      value: { type: bcd, digits: 4 }
    effect: show_number
    source: Display 4 digits BCD Number
    examples:
      - { with: { value: 9948 }, bytes: FF 64 99 48, from: vendor }

  show_unsigned:
    doc: Show an unsigned number, without leading zeros.
    wire: [{ ascii: f }, value]
    fields:
      value: { type: u16, range: [0, 9999] }
    effect: show_number
    source: Display 16 bits Integer Number
    examples:
      - { with: { value: 1999 }, bytes: FF 66 07 CF, from: vendor }

  show_signed:
    doc: Show a signed number.
    wire: [{ ascii: g }, value]
    fields:
      value: { type: i16, range: [-999, 9999] }
    effect: show_number
    source: Display 16 bits Integer Number
    examples:
      - { with: { value: -256 }, bytes: FF 67 FF 00, from: vendor }

  configure:
    wire: [0x1E, 0x1E, baud, address, point1, point2, point3, point4]
    fields: { point1: point, point2: point, point3: point, point4: point }
    examples:
      - with: { baud: 19200, address: 123, point1: true, point2: true, point3: false, point4: false }
        bytes: 1E 1E 12 7B 08 08 00 00
        from: derived
