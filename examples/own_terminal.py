"""A terminal of your own, written only against protocol/README.md: a definite-time overcurrent relay.

Usage: python own_terminal.py HOST PORT RUN NAME
It needs paho-mqtt and msgpack, and logs in with RZALAB_BROKER_USER and RZALAB_BROKER_PASSWORD.
"""

import math
import os
import re
import socket
import sys
from typing import Any

import msgpack
from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

RELAY_US = 15_000

Message = dict[str, Any]


class Relay:
    """Closes KL1 while any phase has been over `pickup` amperes for `delay` seconds."""

    def __init__(self, parameters: dict[str, str]) -> None:
        self.pickup = float(parameters["pickup"])
        self.delay_us = round(float(parameters["delay"]) * 1e6)
        self.amperes: dict[str, float] = {}
        self.trips_at: int | None = None
        self.tripped = False
        self.edges: list[tuple[int, str, bool]] = []

    def run(self, analogs: list[Message], until_us: int) -> None:
        for now in sorted({analog["t_us"] for analog in analogs}):
            self.pass_time(now)
            for analog in analogs:
                if analog["t_us"] == now and analog["name"].startswith("I"):
                    self.amperes[analog["name"]] = math.hypot(*analog["phasor"])
            if max(self.amperes.values(), default=0) < self.pickup:
                self.drive(now, False)
            elif self.trips_at is None and not self.tripped:
                self.trips_at = now + self.delay_us
        self.pass_time(until_us)

    def pass_time(self, until_us: int) -> None:
        if self.trips_at is not None and self.trips_at < until_us:
            self.drive(self.trips_at, True)

    def drive(self, now: int, tripped: bool) -> None:
        if tripped != self.tripped:
            self.edges.append((now, "KL1", tripped))
        self.tripped, self.trips_at = tripped, None


class Service:
    def __init__(self, run: str, name: str) -> None:
        self.topic = f"rzalab/{level(run)}/terminal/{level(name)}"
        self.answer: Message = {"seq": -1}

    def on_connect(self, client: Client, *_: object) -> None:
        if isinstance(connection := client.socket(), socket.socket):
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.subscribe(f"{self.topic}/in")
        self.send(client, {"type": "hello"})

    def on_message(self, client: Client, _: object, message: MQTTMessage) -> None:
        request = msgpack.unpackb(message.payload)
        if request["type"] == "stop":
            client.disconnect()
        elif request["seq"] >= self.answer["seq"]:
            if request["seq"] > self.answer["seq"]:
                self.answer = self.carry_out(request)
            self.send(client, self.answer)

    def carry_out(self, request: Message) -> Message:
        if request["type"] == "start":
            self.relay = Relay(request["config"]["parameters"])
            self.relay.run(request["analogs"], 0)
            signals = contacts = [(0, "KL1", False)]
        else:
            self.relay.run(request["analogs"], request["until_us"])
            signals, self.relay.edges = self.relay.edges, []
            contacts = [(t_us + RELAY_US, name, value) for t_us, name, value in signals]
        promise = {"wake_us": self.relay.trips_at, "lookahead_us": RELAY_US}
        return {"type": "report", "seq": request["seq"], "signals": signals, "contacts": contacts, **promise}

    def send(self, client: Client, message: Message) -> None:
        client.publish(f"{self.topic}/out", msgpack.packb({"v": 1, **message}))


def level(name: str) -> str:
    return re.sub(r"[%/+# ]", lambda found: f"%{ord(found[0]):02X}", name)


def main(host: str, port: str, run: str, name: str) -> None:
    service, client = Service(run, name), Client(CallbackAPIVersion.VERSION2)
    client.on_connect, client.on_message = service.on_connect, service.on_message
    client.username_pw_set(os.environ.get("RZALAB_BROKER_USER"), os.environ.get("RZALAB_BROKER_PASSWORD"))
    client.connect(host, int(port))
    client.loop_forever()


if __name__ == "__main__":
    main(*sys.argv[1:])
