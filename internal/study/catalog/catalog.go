// Package catalog lists the algorithms and built-in problems that a study can name.
package catalog

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/problems"
)

// An Entry is a named thing that is made from a struct of options, tagged as
// package options describes.
type Entry[T any] struct {
	Name string
	// Summary is one line for `list`.
	Summary string
	// Options returns a pointer to a fresh struct that holds the defaults.
	Options func() any
	// Make takes a pointer that Options returned.
	Make func(options any) (T, error)
}

// Algorithm is an entry of [Algorithms].
type Algorithm = Entry[algorithms.Factory]

// Problem is an entry of [Problems].
type Problem = Entry[problems.Problem]

// Find returns the entry with that name.
func Find[T any](entries []Entry[T], name string) (Entry[T], bool) {
	for _, candidate := range entries {
		if candidate.Name == name {
			return candidate, true
		}
	}
	return Entry[T]{}, false
}

// Names lists the names of the entries, in order.
func Names[T any](entries []Entry[T]) []string {
	names := make([]string, len(entries))
	for i, candidate := range entries {
		names[i] = candidate.Name
	}
	return names
}

func entry[O, T any](name, summary string, defaults func() O, build func(O) (T, error)) Entry[T] {
	return Entry[T]{
		Name:    name,
		Summary: summary,
		Options: func() any { return new(defaults()) },
		Make:    func(options any) (T, error) { return build(*options.(*O)) },
	}
}

func algorithm[O any](name, summary string, defaults func() O, factory func(O) algorithms.Factory) Algorithm {
	return entry(name, summary, defaults, func(options O) (algorithms.Factory, error) { return factory(options), nil })
}
