# The model declares its own variables, objectives and constraints.
evaluator:
  protocol: grpc
  command: [python3, model.py]
  timeout: 10m
stop: {evaluations: 200}
