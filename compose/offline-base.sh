#!/usr/bin/env bash
# Makes the image rzalab-base without an image registry: Debian's Python and Mosquitto from a package
# mirror, and rzalab's dependencies from wheels gathered on this host. Nothing built on it needs a network.
# Needs root, Docker, mmdebstrap and pip.
#
# Usage: offline-base.sh [MIRROR]
set -euo pipefail

suite=bookworm
python_version=3.11
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"; docker image rm rzalab-debian >/dev/null 2>&1 || true' EXIT

mmdebstrap --variant=minbase --include=python3-pip,mosquitto,mosquitto-clients,ca-certificates \
    --skip=output/dev "$suite" "$work/debian.tar" "$@"
docker import "$work/debian.tar" rzalab-debian

mkdir "$work/context"
"${PYTHON:-python3}" -m pip download --quiet --only-binary=:all: --python-version "$python_version" \
    --requirement "$here/requirements.txt" --dest "$work/context"
cat >"$work/context/Dockerfile" <<'END'
FROM rzalab-debian
COPY *.whl /wheels/
RUN python3 -m pip install --no-index --no-cache-dir --break-system-packages /wheels/*.whl && rm -r /wheels
END
docker build --network none --tag rzalab-base "$work/context"
