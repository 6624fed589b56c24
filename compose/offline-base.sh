#!/usr/bin/env bash
# Makes the image rzalab-base without an image registry: Debian's Python and Mosquitto from a package
# mirror, and rzalab's dependencies from wheels gathered on this host. Nothing built on it needs a network.
# Needs root, Docker, mmdebstrap and pip. It does nothing if this script and these requirements made the image.
#
# Usage: [RZALAB_BASE_IMAGE=NAME] [PYTHON=python3] offline-base.sh [MIRROR]
set -euo pipefail

suite=bookworm
python_version=3.11
here=$(cd "$(dirname "$0")" && pwd)
base=${RZALAB_BASE_IMAGE:-rzalab-base}
inputs=rzalab.inputs=$(cat "$0" "$here/requirements.txt" | sha256sum | cut -d' ' -f1)
current=$(docker image ls --quiet --filter "label=$inputs" "$base")
if [ -n "$current" ]; then
    echo "The image $base is current."
    exit
fi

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
docker build --network none --label "$inputs" --tag "$base" "$work/context"
