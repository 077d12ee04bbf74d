{{- if not .Values.credentials.existingSecret }}
{{- $entries := .Values.credentials.apiKeys }}
{{- range include "sluice.ggsnKeys" . | fromJsonArray }}
  {{- $entries = append $entries .entry }}
{{- end }}
{{- if .Values.adapter.webhookUrl }}
  {{- $entries = append $entries "webhook-secret" }}
{{- end }}
{{- if eq .Values.redis.mode "bundled" }}
  {{- $entries = append $entries "redis-password" }}
{{- end }}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace (include "sluice.secretName" .)).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "sluice.metadata" (list . "credentials") | nindent 2 }}
data:
  {{- range uniq $entries }}
  {{ quote . }}: {{ get $kept . | default (randAlphaNum 32 | b64enc) | quote }}
  {{- end }}
{{- end }}
