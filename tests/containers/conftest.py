from tests.support.containers import engine, fleet  # noqa: F401
from tests.support.infrastructure import chain, endless_run, own_home, run_name, trip  # noqa: F401
