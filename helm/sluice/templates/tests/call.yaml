{{- if include "sluice.tested" . }}
{{- $name := include "sluice.fullname" . }}
apiVersion: v1
kind: Pod
metadata:
  {{- include "sluice.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "sluice.pod" . | nindent 2 }}
  restartPolicy: Never
  nodeSelector: {{ toJson .Values.adapter.nodeSelector }}
  tolerations: {{ toJson .Values.adapter.tolerations }}
  containers:
    - name: call
      {{- include "sluice.image" . | nindent 6 }}
      args:
        - demo
        - --adapter=http://{{ $name }}-adapter:{{ .Values.adapter.service.port }}
        - --pdf={{ $name }}-pdf:{{ .Values.pdf.service.port }}
      env:
        - name: SLUICE_CLIENT_API_KEY
          {{ include "sluice.credential" (list . (first .Values.credentials.apiKeys)) }}
        {{- if eq .Values.pdf.security "integrity" }}
        - name: SLUICE_CLIENT_KEY_SECRET
          {{ include "sluice.credential" (list . "emulator-key") }}
        {{- end }}
      resources:
        requests: {cpu: 100m, memory: 384Mi}
        limits: {memory: 384Mi}
      {{- include "sluice.confined" . | nindent 6 }}
      volumeMounts:
        - {name: tmp, mountPath: /tmp}
  volumes:
    - {name: tmp, emptyDir: {}}
{{- end }}
