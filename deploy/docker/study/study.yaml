problem: {builtin: zdt3}
stop: {evaluations: 2000}
