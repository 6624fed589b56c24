"""The test bench: the physical world, the virtual clock, and scenarios run on them."""
