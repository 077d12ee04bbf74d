global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - /etc/sluice/rules/*.yml

# The rules and dashboards expect these job names and a namespace label.
scrape_configs:
  - job_name: sluice-adapter
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["adapter:8081"]
        labels: {namespace: compose}
  - job_name: sluice-pdf
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["pdf:8082"]
        labels: {namespace: compose}
