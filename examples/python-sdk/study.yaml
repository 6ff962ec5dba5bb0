# The model declares its own variables, objectives and constraints.
evaluator:
  protocol: grpc
  command: [python3, model.py]
  timeout: 10m
algorithm: auto # suits a slow model; for a quick one, take nsga2 and thousands of evaluations
stop: {evaluations: 200}
