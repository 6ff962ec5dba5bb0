# A town's heat network in PyPSA: cost against CO2. The model declares the variables and objectives.
evaluator:
  protocol: grpc
  command: [python3, model.py]
  env: {OMP_NUM_THREADS: 1, POLARS_MAX_THREADS: 1} # the slots already use every core
  timeout: 5m
algorithm: auto # suits a slow model; for a quick one, take nsga2 and thousands of evaluations
stop: {evaluations: 60}
