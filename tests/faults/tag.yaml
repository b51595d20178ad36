format: 1
model: faulty
doc: !important text
