package study

import "github.com/manyfront/manyfront/internal/study/catalog"

// Ends reports whether a limit, or the algorithm itself, will end the run. The user ends a manual one.
func (s *Study) Ends() bool {
	return s.Manual() || s.Stop.IsSet() || catalog.EndsByItself(s.algorithm.options)
}
