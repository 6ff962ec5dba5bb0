# The pipes of a made-up town in EPANET: cost against resilience. model.py declares the problem.
objectives: # the part of the trade-off that the town would consider
  - {name: cost, max: 2e6}
  - {name: resilience, min: 0.7}
evaluator:
  protocol: grpc
  command: [python3, model.py]
  link: [town.inp] # makes the network part of the model's version
  env: {OMP_NUM_THREADS: 1} # the slots already use every core
  timeout: 1m
alternatives:
  slack: {cost: 5%, resilience: 0.02} # what you would give up for reasons that the model does not know
  by: [cross_river, high_street, station_road, quay, fire_pressure]
stop: {evaluations: 600}
