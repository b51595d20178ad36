format: 1
model: faulty
line: { format: 8n1, reply_timeout: 250 }
commands:
  octal: { wire: [010] }
  bare_hex: { wire: [FE, 1B] }
  no_commas: { wire: [0xFE 0x01] }
  too_big: { wire: [0x100] }
  letter: { wire: [0x02, b] }
  not_a_list: { wire: 0x03, nonvolatile: maybe, doc: [a, b] }
  three: { wire: [4, x], fields: { x: { range: [0, 1, 2] } }, examples: [{ bytes: 4 0 }] }
