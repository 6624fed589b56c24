# One image for the broker, the bench and the terminals. `rzalab image` builds it, and so does,
# from the top of a checkout:  docker build -f compose/Dockerfile -t rzalab:VERSION .
ARG BASE=python:3.12-slim
FROM ${BASE}

# On the base that offline-base.sh makes, apt and pip have nothing to do and need no network.
COPY compose/requirements.txt compose/mosquitto.conf compose/broker.sh /app/
RUN (command -v mosquitto || (apt-get update \
        && apt-get install -y --no-install-recommends mosquitto mosquitto-clients \
        && rm -rf /var/lib/apt/lists/*)) \
    && python3 -m pip install --quiet --no-cache-dir --break-system-packages -r /app/requirements.txt \
    && printf '#!/bin/sh\nexec python3 -m rzalab "$@"\n' >/usr/local/bin/rzalab && chmod 755 /usr/local/bin/rzalab \
    && install -d -o 65534 -g 65534 /data /secrets
ENV PYTHONPATH=/app PYTHONUTF8=1 PYTHONUNBUFFERED=1 RZALAB_HOME=/tmp/rzalab \
    OPENBLAS_NUM_THREADS=1 PYDANTIC_DISABLE_PLUGINS=1
WORKDIR /data

COPY topologies /app/rzalab/topologies
COPY protocol/rzalab_protocol /app/rzalab_protocol
COPY services/rzalab /app/rzalab
RUN python3 -m compileall -q /app && chmod -R a+rX /app
USER 65534:65534
