# Set POSTGRES_PASSWORD, REDIS_PASSWORD and FLOWER_LOGIN in .env first: see docs/cluster.md.

# Docker keeps a container's whole log unless told otherwise, and a worker logs each task.
x-rotated: &rotated
  driver: json-file
  options:
    max-size: 5m
    max-file: "2"

x-twoheads: &twoheads
  build: .
  restart: unless-stopped
  logging: *rotated
  init: true
  environment: &urls
    TWOHEADS_DB: postgresql://twoheads:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/twoheads
    TWOHEADS_BROKER: &broker redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

x-often: &often
  interval: 10s
  timeout: 10s
  retries: 5
  start_period: 20s

services:
  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    logging: *rotated
    # The settings go in on standard input, so that the password is in no process's arguments.
    command:
      - sh
      - -c
      - |
        exec redis-server - <<END
        requirepass $$REDISCLI_AUTH
        save ""
        END
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:6379:6379"]
    healthcheck:
      <<: *often
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]

  postgres:
    image: postgres:16
    user: postgres
    restart: unless-stopped
    logging: *rotated
    environment:
      POSTGRES_USER: twoheads
      POSTGRES_DB: twoheads
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["results:/var/lib/postgresql/data"]
    ports: ["127.0.0.1:5432:5432"]
    healthcheck:
      <<: *often
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "twoheads"]

  scheduler:
    <<: *twoheads
    command: ["twoheads", "scheduler"]
    healthcheck:
      <<: *often
      test: ["CMD", "twoheads", "health", "scheduler"]

  # One process a container; add more with --scale worker=N.
  worker:
    <<: *twoheads
    command: ["twoheads", "worker", "--workers", "1"]
    environment:
      TWOHEADS_BROKER: *broker
    healthcheck:
      <<: *often
      test: ["CMD", "twoheads", "health", "worker"]

  flower:
    <<: *twoheads
    command: ["twoheads", "flower", "--address", "0.0.0.0", "--port", "5555"]
    environment:
      <<: *urls
      TWOHEADS_FLOWER_LOGIN: ${FLOWER_LOGIN:?set it in .env, as USER:PASSWORD}
    ports: ["127.0.0.1:5555:5555"]
    healthcheck:
      <<: *often
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:5555/healthcheck")

volumes:
  results:
