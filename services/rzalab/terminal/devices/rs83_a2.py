"""РС83-А2М and РС83-А2.0: current terminals of feeders and couplers. They differ in nothing modelled here."""

from rzalab.terminal.devices.rs83 import bay_terminal

A2M = bay_terminal("РС83-А2М", "RS83-A2M", instruments=("ct",))
A2_0 = bay_terminal("РС83-А2.0", "RS83-A2.0", instruments=("ct",))
