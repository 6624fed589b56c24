"""Topologies and scenarios: their schemas, and loading them from files."""
