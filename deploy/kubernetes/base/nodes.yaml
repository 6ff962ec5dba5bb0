apiVersion: apps/v1
kind: Deployment
metadata:
  name: manyfront-node
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/component: node}
  template:
    metadata:
      labels: {app.kubernetes.io/component: node}
    spec:
      # Keep this above --grace, and that above the time of one evaluation.
      terminationGracePeriodSeconds: 600
      containers:
        - name: manyfront
          args:
            - node
            - /study/study.yaml
            - --join=manyfront:7946
            - --listen=[$(POD_IP)]:7946
            - --grpc-port=7947
            - --secret-file=/secret/secret
            - --http=:8080
            - --grace=585s
          env:
            - name: MANYFRONT_SLOTS
              valueFrom: {resourceFieldRef: {resource: requests.cpu}}
          ports:
            - {name: grpc, containerPort: 7947, protocol: TCP}
          resources:
            requests: {cpu: "1", memory: 256Mi}
            limits: {memory: 2Gi}
