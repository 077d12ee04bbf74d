{{/* The settings that the chart's values decide. As variables, they win over .Values.settings. */}}

{{- define "sluice.env" -}}
- {name: SPRING_CONFIG_ADDITIONALLOCATION, value: /etc/sluice/settings/}
- {name: SLUICE_BINDADDRESS, value: 0.0.0.0}
- {name: SLUICE_DRAIN, value: {{ .Values.drainSeconds }}s}
- {name: SLUICE_PDFNAME, value: {{ include "sluice.pdfName" . | quote }}}
{{ include "sluice.env.redis" . }}
{{- end }}

{{- define "sluice.env.adapter" -}}
- {name: SERVER_PORT, value: "8080"}
{{- range $index, $entry := .Values.credentials.apiKeys }}
- name: SLUICE_API_KEYS_{{ $index }}
  {{ include "sluice.credential" (list $ $entry) }}
{{- end }}
{{- range $name, $network := .Values.networks }}
{{- with $network.gatewayKeyEntry }}
- name: GATEWAY_KEY_{{ $name | upper | replace "-" "_" }}
  {{ include "sluice.credential" (list $ .) }}
{{- end }}
{{- end }}
{{- with .Values.adapter.webhookUrl }}
- {name: SLUICE_EVENTS_WEBHOOKURL, value: {{ quote . }}}
- name: SLUICE_EVENTS_WEBHOOKSECRET
  {{ include "sluice.credential" (list $ "webhook-secret") }}
{{- end }}
{{- if .Values.adapter.webhookCaSecret }}
- {name: SLUICE_EVENTS_WEBHOOKSSLBUNDLE, value: webhook}
- {name: SPRING_SSL_BUNDLE_PEM_WEBHOOK_TRUSTSTORE_CERTIFICATE, value: /etc/sluice/webhook-ca/ca.crt}
{{- end }}
{{- if .Values.adapter.tlsSecret }}
- {name: SERVER_SSL_BUNDLE, value: listener}
- {name: MANAGEMENT_SERVER_SSL_ENABLED, value: "false"}
{{ include "sluice.env.certificate" . }}
{{- end }}
{{- end }}

{{- define "sluice.env.pdf" -}}
- {name: SLUICE_GO_PORT, value: "3288"}
{{- range $index, $key := include "sluice.ggsnKeys" . | fromJsonArray }}
- {name: SLUICE_GO_INTEGRITY_KEYS_{{ $index }}_PEP, value: {{ quote $key.pep }}}
- {name: SLUICE_GO_INTEGRITY_KEYS_{{ $index }}_ID, value: {{ int64 $key.keyId | quote }}}
- name: SLUICE_GO_INTEGRITY_KEYS_{{ $index }}_SECRET
  {{ include "sluice.credential" (list $ $key.entry) }}
{{- end }}
{{- if eq .Values.pdf.security "tls" }}
- {name: SLUICE_GO_TLS_BUNDLE, value: listener}
- {name: SPRING_SSL_BUNDLE_PEM_LISTENER_TRUSTSTORE_CERTIFICATE, value: /etc/sluice/tls/ca.crt}
{{ include "sluice.env.certificate" . }}
{{- else if eq .Values.pdf.security "none" }}
- {name: SLUICE_ALLOWUNAUTHENTICATED, value: "true"}
{{- end }}
{{- end }}

{{- define "sluice.env.certificate" -}}
- {name: SPRING_SSL_BUNDLE_PEM_LISTENER_KEYSTORE_CERTIFICATE, value: /etc/sluice/tls/tls.crt}
- {name: SPRING_SSL_BUNDLE_PEM_LISTENER_KEYSTORE_PRIVATEKEY, value: /etc/sluice/tls/tls.key}
{{- end }}

{{- define "sluice.env.redis" -}}
{{- $mode := .Values.redis.mode -}}
{{- $redis := .Values.redis.external -}}
{{- if eq $mode "bundled" -}}
- {name: SPRING_DATA_REDIS_HOST, value: {{ include "sluice.fullname" . }}-redis}
- {name: SPRING_DATA_REDIS_PORT, value: "6379"}
- name: SPRING_DATA_REDIS_PASSWORD
  {{ include "sluice.credential" (list . "redis-password") }}
{{- else if eq $mode "standalone" -}}
- {name: SPRING_DATA_REDIS_HOST, value: {{ regexReplaceAll ":[0-9]+$" (first $redis.addresses | default "") "" | trimAll "[]" | quote }}}
- {name: SPRING_DATA_REDIS_PORT, value: {{ first $redis.addresses | default "" | regexFind "[0-9]+$" | quote }}}
{{- else -}}
- {name: SPRING_DATA_REDIS_{{ upper $mode }}_NODES, value: {{ join "," $redis.addresses | quote }}}
{{- end }}
{{- with $redis.sentinelMaster }}
- {name: SPRING_DATA_REDIS_SENTINEL_MASTER, value: {{ quote . }}}
{{- end }}
{{- with $redis.username }}
- {name: SPRING_DATA_REDIS_USERNAME, value: {{ quote . }}}
{{- end }}
{{- with $redis.passwordSecret }}
- name: SPRING_DATA_REDIS_PASSWORD
  valueFrom: {secretKeyRef: {name: {{ quote . }}, key: password}}
{{- if eq $mode "sentinel" }}
- name: SPRING_DATA_REDIS_SENTINEL_PASSWORD
  valueFrom: {secretKeyRef: {name: {{ quote . }}, key: sentinel-password, optional: true}}
{{- end }}
{{- end }}
{{- if $redis.tls }}
- {name: SPRING_DATA_REDIS_SSL_ENABLED, value: "true"}
{{- end }}
{{- if $redis.caSecret }}
- {name: SPRING_DATA_REDIS_SSL_BUNDLE, value: redis}
- {name: SPRING_SSL_BUNDLE_PEM_REDIS_TRUSTSTORE_CERTIFICATE, value: /etc/sluice/redis-ca/ca.crt}
{{- end }}
{{- end }}

{{/* The networks as a document of application.yaml. A variable could not spell a name with a dash. */}}
{{- define "sluice.networks" -}}
{{- range $name, $network := .Values.networks }}
sluice.networks.{{ $name }}:
  addresses: {{ toJson $network.addresses }}
  {{- range $limit, $value := pick $network "uplink" "downlink" "calls" "ueCalls" "ueRate" }}
  {{ kebabcase $limit }}: {{ int64 $value }}
  {{- end }}
  {{- with $network.endAfterLoss }}
  end-after-loss: {{ . }}
  {{- end }}
  {{- if hasKey $network "enforce" }}
  enforce: {{ $network.enforce }}
  {{- end }}
  {{- with $network.gateway }}
  gateway: {{ quote . }}
  {{- end }}
  {{- if $network.gatewayKeyEntry }}
  gateway-key: ${GATEWAY_KEY_{{ $name | upper | replace "-" "_" }}}
  {{- end }}
  {{- if $network.gatewayCaSecret }}
  gateway-ssl-bundle: gateway-{{ $name }}
spring.ssl.bundle.pem.gateway-{{ $name }}.truststore.certificate: /etc/sluice/gateway-ca-{{ $name }}/ca.crt
  {{- end }}
{{- end }}
{{- end }}
