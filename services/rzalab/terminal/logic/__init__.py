"""The elements that functions are built from, and the programmable logic built from the same."""
