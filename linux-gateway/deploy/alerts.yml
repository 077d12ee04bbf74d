# Prometheus must scrape the gateway under the job sluice-gateway.
groups:
  - name: sluice-gateway
    rules:
      - alert: SluiceGatewayDown
        expr: up{job="sluice-gateway"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The gateway is down. New calls get no media, and all gates close after the hold time.
          runbook_url: docs/gateway.md#alerts

      - alert: SluiceGatewayWithoutPdf
        expr: sluice_gateway_pdf_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The gateway cannot reach a PDF. New calls get no media, and all bearers end after the hold time.
          runbook_url: docs/gateway.md#alerts

      - alert: SluiceGatewayTableMissing
        expr: sluice_gateway_table_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The gateway cannot install its nftables table, so packets may pass unchecked.
          runbook_url: docs/gateway.md#alerts

      - alert: SluiceGatewayTableChanged
        expr: increase(sluice_gateway_table_reinstalls_total[15m]) > 2
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Something keeps changing or flushing the gateway's nftables table.
          runbook_url: docs/gateway.md#alerts

      - alert: SluiceGatewayJournalFailing
        expr: sluice_gateway_journal_up == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: The gateway cannot write its data directory, so a restart would cut the calls.
          runbook_url: docs/gateway.md#alerts

      - alert: SluiceGatewayChangesFailing
        expr: |-
          sum without (result) (rate(sluice_gateway_changes_total{result!="applied"}[5m]))
          > 0.05 * sum without (result) (rate(sluice_gateway_changes_total[5m]))
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The gateway refuses or fails more than 5% of its changes.
          runbook_url: docs/gateway.md#alerts

      - alert: SluiceGatewayPolicing
        expr: |-
          sum without (outcome) (rate(sluice_gateway_packets_total{outcome="over_rate"}[5m]))
          > 0.01 * sum without (outcome) (rate(sluice_gateway_packets_total{outcome="passed"}[5m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than 1% of the packets at open gates are over their bearer's rate.
          runbook_url: docs/gateway.md#alerts
