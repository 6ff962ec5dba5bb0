# NSGA-II with its defaults, as compared with pymoo's. Choose others with --problem.
problem: {builtin: zdt1}
algorithm: {name: nsga2, population: 100}
stop: {evaluations: 25000}
seed: 1
