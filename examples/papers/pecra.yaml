# PECRA paper, section 3, on a reconstruction of its problem. The run ends by itself
# after fine tuning; 'manyfront export DIR --what regions' gives the intervals and points.
problem: {builtin: pecra}
algorithm: {name: pecra, population: 100, generations: 250, epsilon: 0.003}
stop: {evaluations: 50000}
seed: 1
window: 1
