"""What both sides of the bus share: units, names, expressions, assumed values and the MQTT connection."""
