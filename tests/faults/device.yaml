format: 1
model: faulty
display: { rows: 2 }
line: { baud: 9600, bauds: [4800], delay: { 1200: 1ms, 9600: 1ms }, buffer: 2 }
address: { range: [1, 9], default: 10 }
session: { open: select, close: deselct }
reply_frame: [0x02]
commands:
  select: { wire: [1, slot], fields: { slot: {} }, reply: ak }
  deselect: { wire: [2, 0, 0], reply: ack }
replies:
  ack: { wire: [6] }
