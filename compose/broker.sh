#!/bin/sh
# Starts Mosquitto with one user, rzalab. Its password is RZALAB_BROKER_PASSWORD or else the content of
# RZALAB_BROKER_PASSWORD_FILE, which is generated if it is missing.
set -eu
umask 077

if [ -z "${RZALAB_BROKER_PASSWORD:-}" ]; then
    if [ ! -s "$RZALAB_BROKER_PASSWORD_FILE" ]; then
        od -An -N16 -tx1 /dev/urandom | tr -d ' \n' >"$RZALAB_BROKER_PASSWORD_FILE"
    fi
    RZALAB_BROKER_PASSWORD=$(cat "$RZALAB_BROKER_PASSWORD_FILE")
fi
printf 'rzalab:%s\n' "$RZALAB_BROKER_PASSWORD" >/tmp/passwords
mosquitto_passwd -U /tmp/passwords
# The options of the health check, which keeps the password off its command line.
printf -- '-u rzalab\n-P %s\n' "$RZALAB_BROKER_PASSWORD" >/tmp/mosquitto_sub
exec mosquitto -c /app/mosquitto.conf
