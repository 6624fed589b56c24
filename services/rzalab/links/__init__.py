"""What joins terminals to each other and to breakers, with its delays and failures."""
