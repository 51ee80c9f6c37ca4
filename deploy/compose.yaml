# Copy settings.env.example to .env, fill it in, and run: docker compose up --detach
name: stalboek

x-stalboek: &stalboek
  build: { context: .., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://stalboek@postgres/stalboek
    # Not in the address, where some characters would have to be escaped.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    REDIS_URL: redis://redis
  # The keys are in here, and all three must have the same.
  volumes: [data:/data]
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  web:
    <<: *stalboek
    command: stalboek serve --host 0.0.0.0 --port 8000 --workers 2
    stop_grace_period: 70s
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
      start_period: 60s

  worker:
    <<: *stalboek
    command: stalboek worker --concurrency 2 --no-sweep
    stop_grace_period: 5m

  beat:
    <<: *stalboek
    command: stalboek beat

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: stalboek
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, stalboek]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    # Nothing in it needs to outlive a restart.
    command: redis-server --save "" --appendonly no

  proxy:
    image: caddy:2.11
    restart: unless-stopped
    command: caddy run --config /etc/caddy/Caddyfile --adapter caddyfile
    environment:
      STALBOEK_URL: ${STALBOEK_URL:?Set it in .env}
      STALBOEK_UPSTREAM: web:8000
    ports: ["80:80", "443:443"]
    volumes: [./Caddyfile:/etc/caddy/Caddyfile:ro, certificates:/data]

volumes:
  data:
  postgres:
  certificates:
