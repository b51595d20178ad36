format: 1
model: faulty
---
model: other
