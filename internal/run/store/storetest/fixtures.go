package storetest

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// Plane is a problem with two real variables and two objectives.
func Plane() problems.Spec {
	return problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Max: 1}, {Name: "y", Kind: problems.Real, Max: 1}},
		Objectives: []problems.Objective{{Name: "cost"}, {Name: "co2"}},
	}
}

// ArchiveOf labels the evaluations from id 1, leaving out those labelled -1.
func ArchiveOf(labels ...int) *record.Archive {
	archive := &record.Archive{}
	for i, label := range labels {
		if label >= 0 {
			archive.Members = append(archive.Members, algorithms.Member{ID: uint64(i + 1), Front: label})
		}
	}
	return archive
}

// TwoFronts is a run of [Plane] with a global and a local front, and a stale archive.
func TwoFronts() record.Batch {
	type values = []float64
	return record.Batch{
		Evaluations: []record.Evaluation{
			OK(values{0.1, 0.9}, values{2, 12}), // A local front,
			OK(values{0.5, 0.8}, values{4, 4}),
			OK(values{0.9, 0.9}, values{12, 2}),
			OK(values{0.6, 0.9}, values{5, 5}),  // with a member that its own front dominates.
			OK(values{0.1, 0.1}, values{0, 10}), // The global front,
			OK(values{0.5, 0.2}, values{3, 3}),
			OK(values{0.9, 0.1}, values{10, 0}),
			OK(values{0.5, 0.1}, values{2, 2}), // improved after the archive was stored.
			OK(values{0.5, 0.5}, values{9, 9}),
			{Status: record.Pending, Point: values{0, 0}},
		},
		Archive: ArchiveOf(0, 0, 0, 0, 7, 7, 7, -1, -1, 7, 7),
	}
}
