problem: {builtin: district-heating}
stop: {evaluations: 2000}
