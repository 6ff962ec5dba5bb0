package pareto

// Thin returns at most that many items of an ordered list, taken at even steps
// from the first to the last.
func Thin[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	taken := make([]T, most)
	for i := range taken {
		taken[i] = items[i*(len(items)-1)/max(1, most-1)]
	}
	return taken
}
