# Each alert is quiet at first, then fires for the instance "ill" and never for "well".
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="sluice-gateway", instance="ill"}', values: 0x20}
      - {series: 'up{job="sluice-gateway", instance="well"}', values: 1x20}
    alert_rule_test:
      - {alertname: SluiceGatewayDown, eval_time: 0m}
      - alertname: SluiceGatewayDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: sluice-gateway, instance: ill, severity: critical}
            exp_annotations:
              summary: The gateway is down. New calls get no media, and all gates close after the hold time.
              runbook_url: docs/gateway.md#alerts

  - interval: 1m
    input_series:
      - {series: 'sluice_gateway_pdf_up{job="sluice-gateway", instance="ill"}', values: 0x20}
      - {series: 'sluice_gateway_pdf_up{job="sluice-gateway", instance="well"}', values: 1x20}
    alert_rule_test:
      - {alertname: SluiceGatewayWithoutPdf, eval_time: 0m}
      - alertname: SluiceGatewayWithoutPdf
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: sluice-gateway, instance: ill, severity: critical}
            exp_annotations:
              summary: The gateway cannot reach a PDF. New calls get no media, and all bearers end after the hold time.
              runbook_url: docs/gateway.md#alerts

  - interval: 1m
    input_series:
      - {series: 'sluice_gateway_table_up{job="sluice-gateway", instance="ill"}', values: 0x20}
      - {series: 'sluice_gateway_table_up{job="sluice-gateway", instance="well"}', values: 1x20}
    alert_rule_test:
      - {alertname: SluiceGatewayTableMissing, eval_time: 0m}
      - alertname: SluiceGatewayTableMissing
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: sluice-gateway, instance: ill, severity: critical}
            exp_annotations:
              summary: The gateway cannot install its nftables table, so packets may pass unchecked.
              runbook_url: docs/gateway.md#alerts

  - interval: 1m
    input_series:
      - {series: 'sluice_gateway_table_reinstalls_total{job="sluice-gateway", instance="ill"}', values: 0+1x20}
      - {series: 'sluice_gateway_table_reinstalls_total{job="sluice-gateway", instance="well"}', values: 0 1x20}
    alert_rule_test:
      - {alertname: SluiceGatewayTableChanged, eval_time: 0m}
      - alertname: SluiceGatewayTableChanged
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: sluice-gateway, instance: ill, severity: warning}
            exp_annotations:
              summary: Something keeps changing or flushing the gateway's nftables table.
              runbook_url: docs/gateway.md#alerts

  - interval: 1m
    input_series:
      - {series: 'sluice_gateway_journal_up{job="sluice-gateway", instance="ill"}', values: 0x20}
      - {series: 'sluice_gateway_journal_up{job="sluice-gateway", instance="well"}', values: 1x20}
    alert_rule_test:
      - {alertname: SluiceGatewayJournalFailing, eval_time: 0m}
      - alertname: SluiceGatewayJournalFailing
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: sluice-gateway, instance: ill, severity: warning}
            exp_annotations:
              summary: The gateway cannot write its data directory, so a restart would cut the calls.
              runbook_url: docs/gateway.md#alerts

  - interval: 1m
    input_series:
      - {series: 'sluice_gateway_changes_total{job="sluice-gateway", instance="ill", result="refused"}', values: 0+10x20}
      - {series: 'sluice_gateway_changes_total{job="sluice-gateway", instance="well", result="refused"}', values: 0+1x20}
      - {series: 'sluice_gateway_changes_total{job="sluice-gateway", instance="ill", result="applied"}', values: 0+100x20}
      - {series: 'sluice_gateway_changes_total{job="sluice-gateway", instance="well", result="applied"}', values: 0+100x20}
    alert_rule_test:
      - {alertname: SluiceGatewayChangesFailing, eval_time: 0m}
      - alertname: SluiceGatewayChangesFailing
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: sluice-gateway, instance: ill, severity: warning}
            exp_annotations:
              summary: The gateway refuses or fails more than 5% of its changes.
              runbook_url: docs/gateway.md#alerts

  - interval: 1m
    input_series:
      - {series: 'sluice_gateway_packets_total{job="sluice-gateway", instance="ill", outcome="over_rate"}', values: 0+500x20}
      - {series: 'sluice_gateway_packets_total{job="sluice-gateway", instance="well", outcome="over_rate"}', values: 0+5x20}
      - {series: 'sluice_gateway_packets_total{job="sluice-gateway", instance="ill", outcome="passed"}', values: 0+9000x20}
      - {series: 'sluice_gateway_packets_total{job="sluice-gateway", instance="well", outcome="passed"}', values: 0+9000x20}
    alert_rule_test:
      - {alertname: SluiceGatewayPolicing, eval_time: 0m}
      - alertname: SluiceGatewayPolicing
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: sluice-gateway, instance: ill, severity: warning}
            exp_annotations:
              summary: More than 1% of the packets at open gates are over their bearer's rate.
              runbook_url: docs/gateway.md#alerts
