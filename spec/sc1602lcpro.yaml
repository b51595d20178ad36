format: 1
model: sc1602lcpro
title: SiliconCraft SC1602LCPro
doc: A 16x2 character LCD on RS485, with eight inputs and eight open-drain outputs.
extends: families/pro.yaml
display: { kind: character, rows: 2, columns: 16, source: Features }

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
