format: 1
model: sc2004pro
title: SiliconCraft SC2004Pro
doc: A 20x4 character LCD on RS485, with eight pins that are each an input or an output.
extends: families/pro.yaml
display: { kind: character, rows: 4, columns: 20, source: Features }

hardware:
  supply: 9 to 15 V for the 12 V version; 4.5 to 5 V for the 5 V version
  ratings:
    Current, backlight off: 25 mA
    Current, green backlight on: 150 to 300 mA
    Current, blue backlight on: 30 to 50 mA
    Operating temperature: 0 to 50 °C
    Storage temperature: -10 to 60 °C
  connectors:
    P2:
      doc: >-
        Eight pins, each an input or an output. An input has a pull-up. An output sources or sinks
        up to 20 mA. Read the note under set_io_direction before you connect anything here.
  unknown:
    - How to tell the 12 V version from the 5 V version.
    - Which terminals take the supply and the RS485 pair.
    - The order of the pins on P2, their logic levels, and their direction at power-up.
    - Whether the board terminates or biases the bus.
  source: The datasheet's text, without its drawings (Communication; I/Os Port (P2); Electrical Specification)

power_up:
  doc: The baud rate and the address show briefly.
  source: RS485 link
  assumption: >-
    Neither the startup screen's text nor whether the factory enables it is stated. The screen is
    taken to end up blank.

gaps:
  - A programmable startup screen is advertised, but no command that programs it is listed.

commands:
  show_message:
    assumption:
      - The summary table counts slots from 0; the prose and its example count from 101, which is what is sent.
      - Where the cursor is afterwards is not stated.

  define_message:
    examples:
      - with: { slot: 7, text: Hi }
        bytes: FE 6C 48 69 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20
        from: derived

  enable_startup_screen:
    doc: Show the startup screen at power-up.
    wire: [0xFE, 0x0F]
    effect: { startup_screen: { on: true } }
    nonvolatile: true
    source: Command Summary
    assumption: It acts at the next power-up, so it is treated as writing non-volatile memory.
    examples:
      - { bytes: FE 0F, from: derived }

  disable_startup_screen:
    doc: Skip the startup screen at power-up.
    wire: [0xFE, 0x10]
    effect: { startup_screen: { on: false } }
    nonvolatile: true
    source: Command Summary
    assumption: It acts at the next power-up, so it is treated as writing non-volatile memory.
    examples:
      - { bytes: FE 10, from: derived }

  set_io_direction:
    doc: Choose which pins are inputs and which are outputs.
    wire: [0xFE, 0x31, mask]
    fields:
      mask: { doc: Bit n belongs to pin n. }
    effect: set_input_pins
    source: I/Os Port (P2)
    assumption: >-
      The prose says that 1 makes an output; the example makes pins 0-3 inputs with 0F. A wrong
      guess drives a pin against a signal, so the mask is raw: try it with nothing connected.
      The emulator follows the example.
    examples:
      - { with: { mask: 0x0F }, bytes: FE 31 0F, from: vendor }

replies:
  inputs:
    source: Command Summary
    assumption:
      - No layout is given for this reply. It is taken to be the SC1602LCPro's.
      - The high nibbles are ignored. Levels are raw, since polarity is not stated.
      - An ack is a prefix of this reply, so replies are decoded knowing the request.
