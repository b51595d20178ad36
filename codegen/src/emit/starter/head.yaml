# After each edit, run `lcdwire check` on this file: it explains every fault.
#
# For completion and hover help in your editor, run `lcdwire generate schema` in this folder:
# yaml-language-server: $schema=generated/schema/lcdwire.schema.json
# That also writes generated/schema/keys.md, which explains every key.
format: 1
model: NAME
title: My display
doc: One sentence on what it is.

