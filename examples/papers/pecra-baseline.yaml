# What the PECRA paper compares with. Choose the others with --algorithm spea2 or paes.
problem: {builtin: pecra}
algorithm: {name: nsga2}
stop: {evaluations: 25000}
seed: 1
window: 1
