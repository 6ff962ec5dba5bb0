# MOVNGA paper, section 4.2: Van Veldhuizen's suite. Choose others with --problem mop1 to mop7.
problem: {builtin: mop4}
algorithm: {name: movnga, population: 100, extraction_age: 5}
stop: {evaluations: 65536}
seed: 1
window: 1
