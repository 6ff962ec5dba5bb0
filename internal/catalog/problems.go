package catalog

// Problems lists every built-in problem.
func Problems() []Problem {
	return []Problem{}
}
