# Rotafront on one machine. Copy .env.example to .env first; docs/deployment.md has the steps.
name: rotafront

x-service: &service
  restart: unless-stopped
  networks: [inside]
  logging:
    driver: local # Unlike the default, it rotates its files.

x-rotafront: &rotafront
  <<: *service
  build: .
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  env_file: .env
  environment:
    ROTAFRONT_DATABASE_URL: postgresql://rotafront@postgres:5432/rotafront
    ROTAFRONT_DATABASE_PASSWORD: &password ${ROTAFRONT_DATABASE_PASSWORD:?Choose one in .env}
    ROTAFRONT_BROKER_URL: redis://redis:6379/0
    # A proxy on this machine reaches the web container from this network's gateway.
    ROTAFRONT_TRUSTED_PROXIES: &subnet ${WEB_SUBNET:-172.29.80.0/28}
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  postgres:
    <<: *service
    image: postgres:17
    command: [postgres, -c, max_connections=200]
    shm_size: 256mb
    stop_grace_period: 60s
    environment:
      POSTGRES_DB: rotafront
      POSTGRES_USER: rotafront
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which stays shut while the image first sets the database up.
      test: [CMD, pg_isready, -h, 127.0.0.1, -p, "5432", -U, rotafront]
      interval: 5s
      start_period: 60s

  redis:
    <<: *service
    image: redis:7.2 # Later versions are not under the BSD licence.
    volumes: ["queue:/data"]
    healthcheck:
      test: [CMD, redis-cli, -e, -h, 127.0.0.1, -p, "6379", ping]
      interval: 5s

  migrate:
    <<: *rotafront
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *rotafront
    command: [web, --host, 0.0.0.0, --port, "8000"]
    networks: [inside, outside]
    ports: ["127.0.0.1:${WEB_PORT:-8000}:8000"]
    healthcheck:
      test: [CMD, rotafront, web, --check, --port, "8000"]
      interval: 15s
      start_period: 60s

  worker:
    <<: *rotafront
    command: [worker]
    networks: [inside, outbound] # It sends the mail.
    read_only: false # It may have to compile the solvers again.
    cpu_shares: 64 # When the cores are all busy, the pages come first.
    deploy:
      replicas: ${WORKERS:-2}
    healthcheck:
      test: [CMD, rotafront, worker, --check]
      interval: 30s
      start_period: 60s

  # Catches mail, for trying it out: docs/deployment.md has the steps.
  mail:
    <<: *service
    image: axllent/mailpit:v1.30
    profiles: [mail]
    networks: [outbound]
    ports: ["127.0.0.1:${MAIL_PORT:-8025}:8025"]

networks:
  outbound:
  inside:
    internal: true # No way in or out, which is why Redis needs no password.
  outside:
    ipam:
      config:
        - subnet: *subnet

volumes:
  database:
  queue:
