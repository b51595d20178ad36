# Everything here is laid over that file: maps merge key by key, and `null` removes a key.
extends: BASE

# The fields `row` and `column` follow from this.
DISPLAY

# These commands are inherited, and `lcdwire commands` on this file shows them:
#   INHERITED
#
# To change one, give only the keys that differ. To drop one, write `its_name: null`.
# To add one, remove the `#` from these lines:
#
# commands:
#   set_contrast:
#     doc: Set the contrast.
#     wire: [0xFE, 0x90, level]   # the bytes in order: numbers, and names of fields
#     fields:
#       level: { range: [0, 9] }
#     effect: contrast            # what it does, so that lcdwire can emulate it
#     source: Section 4.1         # where the datasheet says so
