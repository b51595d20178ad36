format: 1
model: faulty
commands: { clear: { write: clear, data: [0] } }
