"""The primary system: its solution, breakers, faults and instrument transformers."""
