"""A container for each terminal: the image, a run through the Docker engine, and compose files."""
