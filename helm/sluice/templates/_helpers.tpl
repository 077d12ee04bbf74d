{{/* Templates that take a list want the root context and a component: adapter, pdf, redis or test. */}}

{{/* Short enough for a component's suffix and a StatefulSet's revision label. */}}
{{- define "sluice.fullname" -}}
{{- contains "sluice" .Release.Name | ternary .Release.Name (printf "%s-sluice" .Release.Name) | trunc 44 | trimSuffix "-" -}}
{{- end }}

{{- define "sluice.selector" -}}
app.kubernetes.io/name: sluice
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "sluice.labels" -}}
{{- $root := first . -}}
{{ include "sluice.selector" . }}
app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ $root.Release.Service }}
helm.sh/chart: {{ printf "sluice-%s" $root.Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Ends with the labels, so that a template can add more. */}}
{{- define "sluice.metadata" -}}
name: {{ include "sluice.fullname" (first .) }}-{{ last . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "sluice.labels" . | nindent 2 }}
{{- end }}

{{- define "sluice.image" -}}
image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
imagePullPolicy: {{ .Values.image.pullPolicy }}
{{- end }}

{{- define "sluice.pod" -}}
automountServiceAccountToken: false
# Spring would read a Service's variables, such as SLUICE_PDF_PORT, as settings.
enableServiceLinks: false
securityContext:
  {{- with .Values.podSecurityContext }}
  {{- toYaml . | nindent 2 }}
  {{- else }}
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
  {{- end }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end }}

{{- define "sluice.confined" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{- define "sluice.pdfName" -}}
{{ .Values.pdfName | default (printf "%s-pdf.%s.svc" (include "sluice.fullname" .) .Release.Namespace) }}
{{- end }}

{{- define "sluice.secretName" -}}
{{ .Values.credentials.existingSecret | default (printf "%s-credentials" (include "sluice.fullname" .)) }}
{{- end }}

{{/* The source of a variable: takes the root context and an entry of the credentials. */}}
{{- define "sluice.credential" -}}
valueFrom: {secretKeyRef: {name: {{ include "sluice.secretName" (first .) | quote }}, key: {{ last . | quote }}}}
{{- end }}

{{/* Not empty when there is a helm test. Its calls use neither kind of TLS. */}}
{{- define "sluice.tested" -}}
{{ if and .Values.test.enabled (not .Values.adapter.tlsSecret) (not .Values.pdf.tlsSecret) }}true{{ end }}
{{- end }}

{{/* The integrity keys, the test's included, as a JSON array. */}}
{{- define "sluice.ggsnKeys" -}}
{{- $keys := .Values.credentials.ggsnKeys -}}
{{- if and (include "sluice.tested" .) (eq .Values.pdf.security "integrity") -}}
{{- $keys = append $keys (dict "pep" "sluice-emulator" "keyId" 1 "entry" "emulator-key") -}}
{{- end -}}
{{ toJson $keys }}
{{- end }}

{{/* A quantity such as 2Gi in bytes. The cluster stores 2048Mi as 2Gi. */}}
{{- define "sluice.bytes" -}}
{{- $units := dict "M" 1e6 "G" 1e9 "T" 1e12 "P" 1e15 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 "Pi" 1125899906842624 -}}
{{ mul (regexFind "^[0-9]+" .) (get $units (regexFind "[A-Za-z]+$" .)) }}
{{- end }}
