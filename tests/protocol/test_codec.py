import math
import random

import msgpack
import pytest

from rzalab_protocol import (
    MAX_BYTES,
    Advance,
    Analog,
    Edge,
    Failure,
    Hello,
    Notice,
    ProtocolError,
    Report,
    Start,
    Stop,
    decode,
    encode,
)

EDGE = Edge(2**40, "DI1", True)
ANALOG = Analog(7, "IA", (0.1, -2.5), 49.9, ((2, 0.5, 0.25),), (-3.0, 40_000))
WIRE_EDGE = [2**40, "DI1", True]
WIRE_ANALOG = {
    "t_us": 7,
    "name": "IA",
    "phasor": [0.1, -2.5],
    "hz": 49.9,
    "harmonics": [[2, 0.5, 0.25]],
    "dc": [-3.0, 40_000],
}
CONFIG = {"device": "РС83-АВ3", "logic": {"KL1": {"when": "DI1"}}}
ADVANCE = {"type": "advance", "seq": 1, "until_us": 9, "edges": [WIRE_EDGE], "analogs": [WIRE_ANALOG]}
REPORT = {"type": "report", "seq": 1, "signals": [WIRE_EDGE], "contacts": [], "wake_us": None, "lookahead_us": 10}
START = {"type": "start", "seq": 0, "config": CONFIG, "edges": [WIRE_EDGE], "analogs": [], "exhaustive": True}
MESSAGES = [
    (Hello(), {"type": "hello"}),
    (Start(0, CONFIG, [EDGE], [], True), START),
    (Advance(1, 9, [EDGE], [ANALOG]), ADVANCE),
    (Report(1, [EDGE], [], None, 10), REPORT),
    (Failure(3, "нет питания"), {"type": "failure", "seq": 3, "reason": "нет питания"}),
    (Notice("low battery"), {"type": "notice", "text": "low battery"}),
    (Stop(), {"type": "stop"}),
]
each_message = pytest.mark.parametrize(("message", "wire"), MESSAGES, ids=[wire["type"] for _, wire in MESSAGES])


def packed(fields, **changes):
    return msgpack.packb({"v": 1, **fields, **changes})


@each_message
def test_plain_msgpack_reads_what_is_encoded(message, wire):
    assert msgpack.unpackb(encode(message)) == {"v": 1, **wire}


@each_message
def test_what_plain_msgpack_writes_is_decoded(message, wire):
    assert decode(packed(wire)) == decode(encode(message)) == message


def test_a_phasor_crosses_the_wire_to_the_last_bit():
    message = Advance(1, 9, [], [Analog(0, "IA", (math.pi, 5e-324), 50.0)])
    assert decode(encode(message)) == message


def test_optional_keys_may_be_left_out_and_whole_numbers_stand_for_reals():
    bare = {"t_us": 0, "name": "IA", "phasor": [1, 0], "hz": 50}
    decoded = decode(packed({"type": "start", "seq": 0, "config": {}, "edges": [], "analogs": [bare]}))
    assert decoded == Start(0, {}, [], [Analog(0, "IA", (1.0, 0.0), 50.0, (), None)], False)


def test_unknown_keys_are_skipped():
    extended = packed(ADVANCE, later=1, analogs=[WIRE_ANALOG | {"later": 2}])
    assert decode(extended) == Advance(1, 9, [EDGE], [ANALOG])


@pytest.mark.parametrize(
    "payload",
    [
        pytest.param(b"", id="empty"),
        pytest.param(b"\xc1", id="reserved byte"),
        pytest.param(b'{"v": 1, "type": "stop"}', id="JSON"),
        pytest.param(packed(ADVANCE)[:-1], id="truncated"),
        pytest.param(packed(ADVANCE) + b"\0", id="trailing byte"),
        pytest.param(b"\x91" * 100_000, id="deep nesting"),
        pytest.param(b"\xdd\xff\xff\xff\xff", id="huge declared array"),
        pytest.param(b"\x81\x90\x01", id="list as a key"),
        pytest.param(b"\xa2\xff\xfe", id="bad UTF-8"),
        pytest.param(msgpack.packb([1, "stop"]), id="not a map"),
        pytest.param(msgpack.packb({"type": "stop"}), id="no version"),
    ],
)
def test_garbage_is_refused(payload):
    with pytest.raises(ProtocolError, match="the payload is not"):
        decode(payload)


def test_the_size_limit_is_exact():
    room = MAX_BYTES - (len(encode(Failure(0, "x" * 100_000))) - 100_000)
    assert len(decode(encode(Failure(0, "x" * room))).reason) == room
    with pytest.raises(ProtocolError, match="over the limit"):
        decode(encode(Failure(0, "x" * (room + 1))))


def test_a_foreign_version_is_refused_naming_both():
    with pytest.raises(ProtocolError, match="version 2; this side speaks 1"):
        decode(packed({"type": "stop"}, v=2))


@pytest.mark.parametrize("version", [True, 1.0, "1", None])
def test_the_version_must_be_an_integer(version):
    with pytest.raises(ProtocolError, match="version"):
        decode(packed({"type": "stop"}, v=version))


@pytest.mark.parametrize("tag", ["Stop", "edge", "", None, 1, ["stop"]])
def test_an_unknown_type_is_refused(tag):
    with pytest.raises(ProtocolError, match="unknown message type"):
        decode(packed({"type": tag}))


@pytest.mark.parametrize(
    ("fields", "where"),
    [
        *((ADVANCE | {"until_us": value}, "until_us") for value in (-1, 1.0, "1", True, None)),
        *(
            (ADVANCE | {"edges": [edge]}, "edges.0")
            for edge in ([0, "DI1", 1], [0, b"DI1", True], [0.5, "DI1", True], [0, "DI1"], [0, "DI1", True, 0], "DI1")
        ),
        *(
            (ADVANCE | {"analogs": [WIRE_ANALOG | {key: value}]}, f"analogs.0.{key}")
            for key, value in [
                ("phasor", [math.nan, 0.0]),
                ("phasor", [1.0]),
                ("hz", math.inf),
                ("hz", "50"),
                ("harmonics", [[0, 1.0, 1.0]]),
                ("dc", [1.0, 0]),
            ]
        ),
        (REPORT | {"lookahead_us": 0}, "lookahead_us"),
        (START | {"config": []}, "config"),
        (START | {"exhaustive": 1}, "exhaustive"),
        ({"type": "failure", "seq": 1}, "reason"),
    ],
)
def test_a_wrong_field_is_refused_by_name(fields, where):
    with pytest.raises(ProtocolError, match=f"bad {fields['type']} message: {where}"):
        decode(packed(fields))


def test_a_damaged_message_is_refused_or_is_still_a_sound_message():
    chance, refused = random.Random(1), 0
    for _ in range(5000):
        payload = bytearray(packed(chance.choice([START, ADVANCE, REPORT])))
        for _ in range(chance.randint(1, 3)):
            payload[chance.randrange(len(payload))] = chance.randrange(256)
        try:
            message = decode(bytes(payload))
        except ProtocolError:
            refused += 1
        else:
            assert type(decode(encode(message))) is type(message)
    assert 0 < refused < 5000
