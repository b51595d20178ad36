format: 1
extends: ../cycle.yaml
