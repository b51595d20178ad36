format: 1
model: sc1602lcpro
title: SiliconCraft SC1602LCPro
doc: A 16x2 character LCD on RS485, with eight inputs and eight open-drain outputs.
extends: families/pro.yaml
display: { kind: character, rows: 2, columns: 16, source: Features }

hardware:
  supply: 12 V DC nominal, 9 to 15 V
  ratings:
    Current: 35 mA with the backlight on, 15 mA with it off
    Operating temperature: 0 to 70 °C
    Storage temperature: -20 to 85 °C
  connectors:
    P1:
      doc: >-
        Eight inputs with pull-ups. Pull one to ground to activate it. Inputs 1 to 8 are pins 0 to
        7 in the inputs reply.
    P2:
      doc: >-
        Eight open-drain outputs, each rated for 33 V and sinking up to 100 mA. OUT1 to OUT8 are
        pins 0 to 7 in set_output.
  unknown:
    - Which terminals take the supply and the RS485 pair.
    - The order of the pins on P1 and P2.
    - Whether the board terminates or biases the bus.
  source: The datasheet's text, without its drawings (Communication; Output Port; Input Port; Electrical Specification)

power_up:
  time: 3s
  meanwhile: ["Baud {baud}", "Address {address}"]
  startup_screen: [" SILICON CRAFT", " SC1602LC-RS485"]
  source: Communication; Start Up Screen
  assumption:
    - The baud rate and the address show for 3 s, in words that are not given. These stand in.
    - Whether commands are taken during those 3 s is not stated. They are taken to be lost.

fields:
  message_slot: { range: [0, 9] }

commands:
  load_glyphs:
    assumption: The prose has this command and the summary table does not. It is taken to exist.
  all_outputs_on: { source: Output Port }
  all_outputs_off: { source: Output Port }
  set_output: { source: Output Port }
  read_inputs: { source: Input Port }
  show_message: { source: User's Predefined Text }

  define_message:
    examples:
      - with: { slot: 9, text: Hi }
        bytes: FE 6E 48 69 20 20 20 20 20 20 20 20 20 20 20 20 20 20
        from: derived

  define_startup_screen:
    doc: Store the screen shown at power-up, both rows as one text.
    wire: [0xFE, 0xC8, text]
    fields:
      text: { type: text, length: cells, pad: " " }
    effect: store_startup_screen
    nonvolatile: true
    source: Serial Command (summary table)
    assumption: Short text is padded with spaces on the right.
    examples:
      - with: { text: 9FZ }
        bytes: >-
          FE C8 39 46 5A 20 20 20 20 20 20 20 20 20 20 20 20 20
          20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20
        from: derived
