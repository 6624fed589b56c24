"""A TCP proxy on loopback that makes the way to a broker slow and unreliable."""

import asyncio
import random
from contextlib import asynccontextmanager, suppress
from dataclasses import replace

from rzalab.bench.runtimes.embedded_broker import embedded_broker


class Proxy:
    def __init__(self, broker, seed, most_delay):
        self._broker, self._random, self._most_delay = broker, random.Random(seed), most_delay
        self._writers = set()
        self.chunks = 0

    def drop_connections(self):
        for writer in self._writers:
            writer.transport.abort()

    async def accept(self, reader, writer):
        upstream_reader, upstream_writer = await asyncio.open_connection(self._broker.host, self._broker.port)
        self._writers |= {writer, upstream_writer}
        with suppress(asyncio.CancelledError):
            await asyncio.gather(self._pump(reader, upstream_writer), self._pump(upstream_reader, writer))

    async def _pump(self, reader, writer):
        with suppress(OSError):
            while chunk := await reader.read(65536):
                self.chunks += 1
                await asyncio.sleep(self._random.uniform(0, self._most_delay))
                writer.write(chunk)
        writer.close()


@asynccontextmanager
async def broker_behind_proxy(monkeypatch, *, seed=0, most_delay=0.0):
    """Yields the proxy, whose `url` a run can be given."""
    async with embedded_broker() as broker:
        for name, value in broker.environment().items():
            monkeypatch.setenv(name, value)
        proxy = Proxy(broker, seed, most_delay)
        server = await asyncio.start_server(proxy.accept, "127.0.0.1", 0)
        proxy.url = str(replace(broker, port=server.sockets[0].getsockname()[1]))
        try:
            yield proxy
        finally:
            server.close()
            proxy.drop_connections()
