# MOVNGA paper, section 4.1: the four low minima of one objective. The run ends by
# itself after its generations. For the contrast, add --set algorithm.mating=random.
problem: {builtin: camelback}
algorithm: {name: movnga, population: 100, generations: 25, extraction_age: 5}
stop: {evaluations: 20000}
seed: 1
window: 1
