apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sluice.metadata" (list . "settings") | nindent 2 }}
data:
  # Spring lets the second document override the first.
  application.yaml: |
    logging.structured.format.console: ecs
    {{- with .Values.settings }}
    ---
    {{- toYaml . | nindent 4 }}
    {{- end }}
