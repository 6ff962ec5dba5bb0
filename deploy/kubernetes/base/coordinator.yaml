apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: manyfront-runs
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 5Gi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: manyfront-coordinator
spec:
  backoffLimit: 4
  # The next pod starts only once the last has let go of the run.
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      - action: Ignore # interrupted, and resumable
        onExitCodes: {operator: In, values: [130]}
      - action: FailJob # a bad study or flag
        onExitCodes: {operator: In, values: [2]}
  template:
    metadata:
      labels: {app.kubernetes.io/component: coordinator}
    spec:
      restartPolicy: Never
      # Nodes keep their work for the next pod, so there is nothing to wait for.
      terminationGracePeriodSeconds: 30
      containers:
        - name: manyfront
          args:
            - run
            - /study/study.yaml
            - --out=/runs/run
            - --resume
            - --slots=0
            - --listen=[$(POD_IP)]:7946
            - --secret-file=/secret/secret
            - --http=:8080
            - --grace=5s
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
          volumeMounts:
            - {name: runs, mountPath: /runs}
      volumes:
        - name: runs
          persistentVolumeClaim: {claimName: manyfront-runs}
