# Written by `rzalab compose`. Build the image with `rzalab image`, then:
#   docker compose up -d
#   docker compose exec bench rzalab watch
#   docker compose exec bench rzalab inject VERB TARGET
#   docker compose down
services:
  broker:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets']
    networks: [bus, outside]
    command: [sh, /app/broker.sh]
    ports: ['127.0.0.1:${RZALAB_PORT:-1883}:1883']
    healthcheck:
      test: [CMD-SHELL, XDG_CONFIG_HOME=/tmp mosquitto_sub -t health -E]
      interval: 5s
      timeout: 5s
      retries: 20
  bench:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 1g
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro', 'results:/data']
    networks: [bus]
    command: [rzalab, up, substation-10kv, --foreground, --runtime=external, '--broker=mqtt://rzalab@broker:1883', --run=lab]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD-SHELL, ls /tmp/rzalab/labs/*.json]
      interval: 5s
      timeout: 5s
      retries: 20
  hv1:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=hv1, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  hv2:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=hv2, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  incomer1:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=incomer1, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  incomer2:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=incomer2, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  coupler:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=coupler, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  feeder1:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=feeder1, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  feeder2:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=feeder2, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  feeder3:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=feeder3, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  feeder4:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=feeder4, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  vt1:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=vt1, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  vt2:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=vt2, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  vt1_arc:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=vt1_arc, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
  vt2_arc:
    image: rzalab:0.1.0
    user: 65534:65534
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    mem_limit: 128m
    pids_limit: 128
    tmpfs: [/tmp]
    environment: {RZALAB_BROKER_PASSWORD_FILE: /secrets/password}
    volumes: ['secrets:/secrets:ro']
    networks: [bus]
    command: [python3, -m, rzalab.terminal, '--broker=mqtt://rzalab@broker:1883', --run=lab, --name=vt2_arc, --health-file=/tmp/connected]
    depends_on:
      broker: {condition: service_healthy}
    healthcheck:
      test: [CMD, test, -e, /tmp/connected]
      interval: 5s
      timeout: 5s
      retries: 20
networks:
  bus: {internal: true}
  outside: {}
volumes:
  secrets: {}
  results: {}
