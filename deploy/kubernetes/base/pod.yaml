# What the pods of the coordinator and of the nodes share. The kustomization
# applies it to both, whatever the kind and name below.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      automountServiceAccountToken: false
      # Service links would set MANYFRONT_* variables, which manyfront reads as flags.
      enableServiceLinks: false
      # The pause container then reaps the processes that a model leaves behind.
      shareProcessNamespace: true
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: manyfront
          image: manyfront:local
          env:
            - name: POD_IP
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
          ports:
            - {name: gossip, containerPort: 7946, protocol: TCP}
            - {name: gossip-udp, containerPort: 7946, protocol: UDP}
            - {name: http, containerPort: 8080, protocol: TCP}
          # gRPC health is behind mutual TLS, which the kubelet cannot speak.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          # A restart loses running evaluations, so a busy pod gets five minutes.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 30
            timeoutSeconds: 10
            failureThreshold: 10
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - {name: study, mountPath: /study, readOnly: true}
            - {name: secret, mountPath: /secret, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: study
          configMap: {name: manyfront-study}
        - name: secret
          secret: {secretName: manyfront, defaultMode: 0440}
        - name: tmp
          emptyDir: {}
