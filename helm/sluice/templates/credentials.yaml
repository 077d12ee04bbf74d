{{- /*
The generated Secret is written by a hook, and only when it lacks an entry. Its keys are therefore in no revision: a rollback
does not bring old ones back, and no upgrade deletes them.
*/ -}}
{{- $live := lookup "v1" "Secret" .Release.Namespace (printf "%s-credentials" (include "sluice.fullname" .)) | default dict }}
{{- $values := dict }}
{{- range $entry, $value := $live.data }}
  {{- $_ := set $values $entry (b64dec $value) }}
{{- end }}
{{- $lacksEntry := false }}
{{- if not .Values.credentials.existingSecret }}
  {{- $entries := .Values.credentials.apiKeys }}
  {{- range include "sluice.ggsnKeys" . | fromJsonArray }}
    {{- $entries = append $entries .entry }}
  {{- end }}
  {{- range .Values.networks }}
    {{- $entries = append $entries .gatewayKeyEntry | compact }}
  {{- end }}
  {{- if .Values.adapter.webhookUrl }}
    {{- $entries = append $entries "webhook-secret" }}
  {{- end }}
  {{- if eq .Values.redis.mode "bundled" }}
    {{- $entries = append $entries "redis-password" }}
  {{- end }}
  {{- range $entries }}
    {{- if not (get $values .) }}
      {{- $_ := set $values . (randAlphaNum 32) }}
      {{- $lacksEntry = true }}
    {{- end }}
  {{- end }}
{{- end }}

{{- /*
The charts up to 0.2.0, which call themselves 0.1.0, have the Secret in each revision. Helm 3 can roll back to those only from
a revision that has it too, so such a release keeps it there, without its keys. Leaving the keys out would delete them,
though, until a revision that has them as stringData has been deployed.
*/}}
{{- $takenOver := dig "metadata" "annotations" "sluice/taken-over-in" "" $live }}
{{- if eq (dig "metadata" "labels" "helm.sh/chart" "" $live) "sluice-0.1.0" }}
  {{- $takenOver = toString .Release.Revision }}
{{- end }}
{{- $deployed := 0 }}
{{- if $takenOver }}
  {{- range (lookup "v1" "Secret" .Release.Namespace "").items }}
    {{- $labels := .metadata.labels | default dict }}
    {{- if and (eq (get $labels "owner") "helm") (eq (get $labels "name") $.Release.Name) (eq (get $labels "status") "deployed") }}
      {{- $deployed = int $labels.version }}
    {{- end }}
  {{- end }}
{{- end }}

{{- define "sluice.credentials" }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "sluice.metadata" (list (first .) "credentials") | nindent 2 }}
  annotations:
    helm.sh/resource-policy: keep
    meta.helm.sh/release-name: {{ quote (first .).Release.Name }}
    meta.helm.sh/release-namespace: {{ quote (first .).Release.Namespace }}
    {{- with last . }}
    sluice/taken-over-in: {{ quote . }}
    {{- end }}
{{- end }}

{{- if $lacksEntry }}
{{- include "sluice.credentials" (list . $takenOver) }}
    helm.sh/hook: pre-install,pre-upgrade
stringData: {{ toJson $values }}
{{- end }}
{{- if $takenOver }}
{{- include "sluice.credentials" (list . $takenOver) }}
{{- if lt $deployed (int $takenOver) }}
stringData: {{ toJson $values }}
{{- end }}
{{- end }}
