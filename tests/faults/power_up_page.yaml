format: 1
model: power_up_page
extends: sc4dlitea
power_up: { page: 20 }
