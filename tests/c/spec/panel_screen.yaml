# Its files and its class have the names that the screen of `panel` would like.
format: 1
model: panel_screen
commands:
  init: { wire: [0x01] }
