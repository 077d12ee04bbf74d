{{- range $name, $port := dict "adapter" "rest" "pdf" "cops" }}
{{- $service := (index $.Values $name).service }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "sluice.metadata" (list $ $name) | nindent 2 }}
  annotations: {{ toJson $service.annotations }}
spec:
  type: {{ $service.type }}
  {{- if eq $service.type "LoadBalancer" }}
  # Keeps the caller's address, for NetworkPolicy and sluice.go.allowed-addresses.
  externalTrafficPolicy: Local
  loadBalancerSourceRanges: {{ toJson $service.loadBalancerSourceRanges }}
  {{- end }}
  selector:
    {{- include "sluice.selector" (list $ $name) | nindent 4 }}
  ports:
    - {name: {{ $port }}, port: {{ $service.port }}, targetPort: {{ $port }}}
---
# Apart from the one above, so that a load balancer never exposes the management port.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "sluice.fullname" $ }}-{{ $name }}-metrics
  namespace: {{ quote $.Release.Namespace }}
  labels:
    {{- include "sluice.labels" (list $ $name) | nindent 4 }}
    sluice/job: sluice-{{ $name }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "sluice.selector" (list $ $name) | nindent 4 }}
  ports:
    - {name: management, port: {{ eq $name "pdf" | ternary 8082 8081 }}, targetPort: management}
{{- end }}
