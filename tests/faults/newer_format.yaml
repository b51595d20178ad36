format: 2
model: faulty
widgets: []
