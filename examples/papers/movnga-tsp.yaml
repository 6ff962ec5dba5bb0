# The travelling salesman that the MOVNGA paper proposes as a next test. The cities are synthetic.
problem: {builtin: tsp}
algorithm: {name: movnga, population: 100}
stop: {evaluations: 20000}
seed: 1
window: 1
