# Sluice with traffic and dashboards, for a trial on one machine: docker compose up --build
# The credentials below are public, so every port is published on loopback only.

x-sluice: &sluice
  build: .
  restart: unless-stopped
  read_only: true
  tmpfs: ["/tmp:exec"] # Netty unpacks its native transport there.
  cap_drop: [ALL]
  mem_limit: 768m
  stop_grace_period: 30s

x-settings: &settings
  SLUICE_BINDADDRESS: 0.0.0.0
  SLUICE_TIMERS_SESSIONRELEASE: 2s
  SPRING_DATA_REDIS_HOST: redis
  SPRING_DATA_REDIS_PORT: "6379"
  SPRING_DATA_REDIS_PASSWORD: &redis-password ${REDIS_PASSWORD:-trial-redis-password}

x-health: &health
  interval: 3s
  start_period: 2m
  test:
    - CMD
    - bash
    - -c
    - >-
      exec 3<>/dev/tcp/127.0.0.1/$$MANAGEMENT_SERVER_PORT
      && printf 'GET /actuator/health/readiness HTTP/1.0\r\n\r\n' >&3
      && grep -q '"UP"' <&3

services:
  redis:
    image: redis:7.2-alpine
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --requirepass, *redis-password]
    environment:
      REDISCLI_AUTH: *redis-password
    volumes: ["redis:/data"]
    healthcheck:
      interval: 2s
      start_period: 1m
      test: [CMD, redis-cli, -e, ping]

  adapter:
    <<: *sluice
    command: [adapter]
    environment:
      <<: *settings
      SERVER_PORT: "8080"
      MANAGEMENT_SERVER_PORT: "8081"
      SLUICE_API_KEYS: &api-key ${API_KEY:-trial-api-key}
    ports: ["127.0.0.1:8080:8080"]
    healthcheck: *health
    depends_on:
      redis: {condition: service_healthy}

  pdf:
    <<: *sluice
    command: [pdf]
    environment:
      <<: *settings
      SLUICE_GO_PORT: "3288"
      MANAGEMENT_SERVER_PORT: "8082"
      SLUICE_GO_INTEGRITY_KEYS_0_PEP: sluice-emulator
      SLUICE_GO_INTEGRITY_KEYS_0_ID: "1"
      SLUICE_GO_INTEGRITY_KEYS_0_SECRET: &ggsn-key ${GGSN_KEY:-trial-ggsn-key}
      # A GGSN of your own needs another PEPID, or it and the emulator would replace each other.
      SLUICE_GO_INTEGRITY_KEYS_1_PEP: ggsn1
      SLUICE_GO_INTEGRITY_KEYS_1_ID: "1"
      SLUICE_GO_INTEGRITY_KEYS_1_SECRET: *ggsn-key
    ports: ["127.0.0.1:3288:3288"]
    healthcheck: *health
    depends_on:
      redis: {condition: service_healthy}

  emulator:
    <<: *sluice
    command: [demo, --adapter, "http://adapter:8080", --pdf, "pdf:3288", --repeat, --pause, "1500"]
    environment:
      SLUICE_CLIENT_API_KEY: *api-key
      SLUICE_CLIENT_KEY_SECRET: *ggsn-key
    depends_on:
      adapter: {condition: service_healthy}
      pdf: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.13.4
    restart: unless-stopped
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./helm/sluice/rules:/etc/sluice/rules:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    image: grafana/grafana:13.2.3
    restart: unless-stopped
    environment:
      # Anyone may view, and nobody can log in: there is no admin user with a well-known password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/sluice/dashboards/policy.json
    volumes:
      - ./compose/grafana-datasource.yml:/etc/grafana/provisioning/datasources/sluice.yml:ro
      - ./compose/grafana-dashboards.yml:/etc/grafana/provisioning/dashboards/sluice.yml:ro
      - ./helm/sluice/dashboards:/etc/sluice/dashboards:ro
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]

volumes:
  redis:
  prometheus:
