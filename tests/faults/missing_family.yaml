format: 1
model: faulty
extends: families/pr.yaml
