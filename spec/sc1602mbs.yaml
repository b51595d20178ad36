format: 1
model: sc1602mbs
title: SiliconCraft SC1602MBS
doc: A 16x2 character LCD that is a Modbus RTU server, with one transistor output.
display: { kind: character, rows: 2, columns: 16, source: Features }

hardware:
  interface: RS485 or RS232, depending on the version
  supply: 5 V DC nominal, 4.5 to 5.5 V
  ratings:
    Current: 100 mA typical
    Operating temperature: 0 to 50 °C
    Wire for the screw terminals: 12 to 26 AWG
    Non-volatile memory: at least 100,000 writes, kept for at least 100 years
  wiring:
    - Check the supply before you switch on. Reversed polarity or too high a voltage damages the display.
    - Never connect TXD* or RXD* to an RS232 port. They are at TTL levels.
  connectors:
    PWR: { doc: The 5 V supply. }
    J2:
      doc: The RS232 version's serial port. Its 5V and GND pins can power the display in place of PWR.
      pins:
        TXD*: Serial data at TTL levels
        RXD*: Serial data at TTL levels
        TXD: Serial data at RS232 levels
        RXD: Serial data at RS232 levels
        GND: Ground
        5V: Supply
    J5: { doc: The transistor output. It sinks up to 250 mA. }
  jumpers:
    J4:
      doc: A jumper that selects setting mode. Fit it before you switch on.
      positions:
        fitted: >-
          Row 0 shows "**SETTING MODE**". The vendor's PC tool, SC1602MBSApp, can then set the
          address, the baud rate, the line format and the stored messages.
  unknown:
    - The RS485 terminals, and whether the board terminates or biases the bus.
    - The pin numbers of PWR, J2 and J5.
    - Whether TXD and RXD are named from the display's side or the host's.
    - The highest voltage that the output at J5 can switch.
  source: The datasheet's text, without its drawings (Configuring the LCD; RS232 Connection; Specification)

line:
  baud: 9600
  bauds: [9600, 19200, 38400]
  format: 8N1
  formats: [8N1, 8N2, 8E1]
  source: Features
  assumption: Only the ends of the baud range are given; 19200 is the standard rate between them.

power_up:
  doc: The screen then goes blank.
  time: 2s
  meanwhile: ["MODBUS RTU SLAVE", "{kbaud:4} {format} ID:{address:03}"]
  source: The startup Screen
  assumption: It is said to wait for commands after the 2 s, so earlier ones are taken to be lost.

address:
  default: 1
  source: Features

gaps:
  - >-
    The vendor's PC tool sets the data fields (start column, width, decimal point), the stored
    messages, which of them show after power-up, the address and the line format, with jumper J4
    fitted. Its protocol is not published.

charsets:
  ascii:
    doc: ASCII, as the controller's ROM draws it.
    range: [0x20, 0x7F]
    map: { "¥": 0x5C, "→": 0x7E, "←": 0x7F }
    filler: 0x00
    source: Register summary
    assumption:
      - The ROM is taken to be the usual HD44780 one, where 5C, 7E and 7F show as ¥, → and ←.
      - The vendor's web example uses 00 as filler in a text register. It leaves that cell alone.

modbus:
  functions: [5, 6, 16]
  source: Modbus Command Format
  assumption:
    - The datasheet writes "CRC HI, CRC LO". It is the standard CRC-16/MODBUS, low byte first.
    - >-
      Exceptions and broadcast are not stated, and follow the Modbus specification: codes 1 to 3,
      no reply to address 0, silence after a bad CRC.
  holding_registers:
    text:
      doc: Two characters each, row 0 and then row 1.
      number: 40001
      address: 0x00
      count: 16
      source: Register summary
      assumption: The high byte is the left column, as in the vendor's web example.
    unsigned:
      doc: An unsigned number, for each row's data field.
      number: 40017
      address: 0x10
      count: 2
      source: Display Integer Values
    signed:
      doc: A signed number, for each row's data field.
      number: 40019
      address: 0x12
      count: 2
      source: Display Integer Values
    bcd:
      doc: Four BCD digits, for each row's data field.
      number: 40021
      address: 0x14
      count: 2
      source: Display Binary Coded Decimal numbers
    clear:
      doc: Any value blanks the screen.
      number: 40023
      address: 0x16
      any_value: true
      source: Clear Screen Command
    message:
      doc: The stored message to show, for each row.
      number: 40024
      address: 0x17
      count: 2
      source: Display the stored messages
  coils:
    backlight: { doc: The backlight., address: 0, source: Controlling the LCD Backlight }
    output: { doc: The transistor output., address: 1, source: Controlling Transistor Output at J5 }

fields:
  message_slot: { doc: A stored message., range: [0, 5] }

commands:
  write_text:
    doc: Show text from an even column on. It may run from row 0 into row 1.
    write: text
    index: [row, column]
    data: [text]
    fields:
      row: { like: row, scale: 8 }
      column: { range: [0, 14], step: 2, divide: 2 }
      text: { type: text, length: [1, 32], pad: " " }
    effect: write_text
    source: Register summary
    assumption: Text of odd length is padded with a space. One register is sent by function 06, more by 16.
    examples:
      - with: { row: 0, column: 0, text: "Counter:" }
        bytes: 01 10 00 00 00 04 08 43 6F 75 6E 74 65 72 3A 20 A9
        from: vendor

  show_unsigned:
    doc: Show an unsigned number in a row's data field.
    write: unsigned
    index: row
    data: [value]
    fields:
      value: { type: u16 }
    effect: show_number
    source: Display Integer Values
    assumption: The datasheet says that trailing zeros are erased. Its examples erase leading ones.
    examples:
      - { with: { row: 1, value: 60163 }, bytes: 01 06 00 11 EB 03 D7 3E, from: vendor }

  show_signed:
    doc: Show a signed number in a row's data field.
    write: signed
    index: row
    data: [value]
    fields:
      value: { type: i16 }
    effect: show_number
    source: Display Integer Values
    examples:
      - { with: { row: 1, value: -32768 }, address: 205, bytes: CD 06 00 13 80 00 08 03, from: derived }

  show_bcd:
    doc: Show up to four digits, sent as BCD, in a row's data field.
    write: bcd
    index: row
    data: [value]
    fields:
      value: { type: bcd, digits: 4 }
    effect: show_number
    source: Display Binary Coded Decimal numbers
    examples:
      - { with: { row: 0, value: 1009 }, bytes: 01 06 00 14 10 09 04 08, from: vendor }

  clear:
    doc: Blank the screen.
    write: clear
    data: [0]
    effect: clear
    source: Clear Screen Command
    assumption: Any value will do, so 0 is sent.
    examples:
      - { address: 160, bytes: A0 06 00 16 00 00 71 7F, from: derived }

  show_message:
    doc: Put a stored message on a row.
    write: message
    index: row
    data: [slot]
    fields:
      slot: message_slot
      row: row
    effect: show_message
    source: Display the stored messages
    assumption: One table lists five messages. The features and the register summary say six.
    examples:
      - { with: { slot: 0, row: 0 }, bytes: 01 06 00 17 00 00 39 CE, from: vendor }

  backlight_on:
    doc: Light the backlight.
    write: backlight
    data: [true]
    effect: { backlight: { on: true } }
    source: Controlling the LCD Backlight
    examples:
      - { bytes: 01 05 00 00 FF 00 8C 3A, from: vendor }

  backlight_off:
    doc: Switch the backlight off.
    write: backlight
    data: [false]
    effect: { backlight: { on: false } }
    source: Controlling the LCD Backlight
    examples:
      - { bytes: 01 05 00 00 00 00 CD CA, from: vendor }

  set_output:
    doc: Switch the transistor output.
    write: output
    data: [on]
    fields:
      on: { type: bool }
    effect: { set_output: { pin: 0 } }
    source: Controlling Transistor Output at J5
    examples:
      - { with: { on: true }, bytes: 01 05 00 01 FF 00 DD FA, from: vendor }
