apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ .Release.Name }}-k8s-settings
  namespace: {{ .Release.Namespace }}
data:
  banner: {{ toYaml .Values.banner | indent 2 | trim }}
  bytes: {{ .Values.bytes | quote }}
  hasBaskets: {{ .Capabilities.APIVersions.Has "example.com/v2" | quote }}
  open: yes
  since: 2024-03-01
---
{{- if gt (int .Values.replicas) 1 }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ .Release.Name }}
  labels:
    kubernetes: {{ .Capabilities.KubeVersion.Version }}
spec:
  minAvailable: {{ sub .Values.replicas 1 }}
{{- else }}
# One replica needs no budget.
{{- end }}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ .Release.Name }}-migrate
  annotations:
    helm.sh/hook: pre-install
