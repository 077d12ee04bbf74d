{{- define "sluice.monitoring.metadata" -}}
{{ include "sluice.metadata" . }}
  {{- with (first .).Values.monitoring.labels }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{- if .Values.monitoring.serviceMonitor }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "sluice.monitoring.metadata" (list . "metrics") | nindent 2 }}
spec:
  jobLabel: sluice/job
  selector:
    matchLabels:
      app.kubernetes.io/instance: {{ quote .Release.Name }}
    matchExpressions:
      - {key: sluice/job, operator: Exists}
  endpoints:
    - {port: management, path: /actuator/prometheus, interval: 15s}
{{- end }}

{{- if .Values.monitoring.prometheusRule }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "sluice.monitoring.metadata" (list . "rules") | nindent 2 }}
spec:
  groups:
    {{- range $path, $_ := .Files.Glob "rules/*.yml" }}
    {{- ($.Files.Get $path | replace "docs/runbook.md" $.Values.monitoring.runbookUrl | fromYaml).groups | toYaml | nindent 4 }}
    {{- end }}
{{- end }}

{{- if .Values.monitoring.dashboards }}
{{- range $path, $_ := .Files.Glob "dashboards/*.json" }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sluice.monitoring.metadata" (list $ (base $path | trimSuffix ".json" | printf "dashboard-%s")) | nindent 2 }}
    grafana_dashboard: "1"
data:
  sluice-{{ base $path }}: |
    {{- $.Files.Get $path | nindent 4 }}
{{- end }}
{{- end }}
