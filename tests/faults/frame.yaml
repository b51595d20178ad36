format: 1
model: faulty
frame: [address, body]
commands: { clear: { wire: [1] } }
