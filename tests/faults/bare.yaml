model: type
