package study

import "github.com/manyfront/manyfront/internal/study/catalog"

// Ends reports whether a limit, or the algorithm itself, will end the run.
func (s *Study) Ends() bool { return s.Stop != Stop{} || catalog.EndsByItself(s.algorithm.options) }
