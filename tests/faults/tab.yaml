format: 1
model: faulty
commands:
	clear: { wire: [1] }
