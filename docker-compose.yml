# docs/server.md says how to use this. POSTGRES_PASSWORD and LIMS_URL go in a file named .env.
version: "3.8"

x-lims: &lims
  image: kelvin-lims
  pull_policy: never
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: postgres://lims:${POSTGRES_PASSWORD:?set it to letters and digits}@db/lims
    REDIS_URL: redis://redis:6379/0
    LIMS_URL: ${LIMS_URL:?set it to the address that people will use}
    LIMS_ALLOWED_HOSTS: ${LIMS_ALLOWED_HOSTS:-}
    LIMS_API_RATE: ${LIMS_API_RATE:-}
    LIMS_HTTPS: ${LIMS_HTTPS:-true}
    LIMS_TIME_STAMP_URL: ${LIMS_TIME_STAMP_URL:-}
    LIMS_BACKUP_DIR: ${LIMS_BACKUP_DIR:-}
    LIMS_BACKUP_PASSPHRASE: ${LIMS_BACKUP_PASSPHRASE:-}
    LIMS_BACKUP_PASSPHRASE_FILE: ${LIMS_BACKUP_PASSPHRASE_FILE:-}
    EMAIL_HOST: ${EMAIL_HOST:-}
    EMAIL_PORT: ${EMAIL_PORT:-}
    EMAIL_USE_TLS: ${EMAIL_USE_TLS:-true}
    EMAIL_USE_SSL: ${EMAIL_USE_SSL:-}
    EMAIL_TIMEOUT: ${EMAIL_TIMEOUT:-}
    EMAIL_HOST_USER: ${EMAIL_HOST_USER:-}
    EMAIL_HOST_PASSWORD: ${EMAIL_HOST_PASSWORD:-}
    DEFAULT_FROM_EMAIL: ${DEFAULT_FROM_EMAIL:-}
  volumes:
    - data:/data

services:
  web:
    <<: *lims
    build: . # the others run the image that this one builds
    command: ["lims", "web", "--host", "0.0.0.0", "--port", "8000"]
    ports:
      - "127.0.0.1:8000:8000" # for the proxy that does TLS
    depends_on:
      db: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: ["CMD", "lims", "alive", "web", "--port", "8000"]
      start_period: 2m

  worker:
    <<: *lims
    command: ["lims", "worker"]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: ["CMD", "lims", "alive", "worker"]
      start_period: 1m

  beat:
    <<: *lims
    command: ["lims", "beat"]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: ["CMD", "lims", "alive", "beat"]
      start_period: 1m

  db:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: lims
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to letters and digits}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "lims"]
      interval: 5s
      retries: 12

  redis: # it keeps nothing: queued work is in the database
    image: redis:7
    restart: unless-stopped
    user: redis
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 12

volumes:
  data:
  database:
