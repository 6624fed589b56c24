from tests.support.infrastructure import chain, endless_run, own_home, run_name, trip  # noqa: F401
from tests.support.mosquitto import mosquitto  # noqa: F401
