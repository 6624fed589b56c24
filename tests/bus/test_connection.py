import asyncio
import contextlib

import pytest

from rzalab.base.broker import Broker
from rzalab.base.mqtt import Connection


@pytest.mark.parametrize("turns", range(1, 8))
async def test_cancellation_is_not_lost_whenever_it_meets_a_publication(mosquitto, turns):
    connection = Connection(Broker.parse(mosquitto.url), ["nothing"])

    async def publish_many():
        for _ in range(100):
            await connection.publish("topic", b"")

    async with connection.connected():
        publishing = asyncio.create_task(publish_many())
        for _ in range(turns):
            await asyncio.sleep(0)
        publishing.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await publishing
    assert publishing.cancelled()
