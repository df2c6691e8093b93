# The production build beside PostgreSQL. The settings marked ":?" come from the environment or .env.

x-app: &app
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy

x-settings: &settings
  DATABASE_URL: postgres://app:${POSTGRES_PASSWORD:?Set it to letters and digits}@postgres:5432/app

services:
  startup:
    <<: *app
    build:
      context: .
      target: startup
    environment:
      <<: *settings
      ADMIN_EMAIL: ${ADMIN_EMAIL:?Set it to the address of the first administrator}
      ADMIN_PASSWORD: ${ADMIN_PASSWORD:?Set it to the password of the first administrator}
      SAMPLE_DATA: ${SAMPLE_DATA:-false}
    ports:
      - ${PORT:-3000}:3000

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: app
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it to letters and digits}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the image first runs a temporary server on its socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=app]
      interval: 2s
      retries: 30

volumes:
  postgres:
