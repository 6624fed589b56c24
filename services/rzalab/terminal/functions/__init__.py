"""Protection and automation functions, one to a file. Devices are composed of them."""
