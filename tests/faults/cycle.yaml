format: 1
model: faulty
extends: families/round.yaml
