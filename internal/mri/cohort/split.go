package cohort

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	maxClasses = 20
	// leastTraining leaves a class one example when another is left out.
	leastTraining = 2
)

// byDiagnosis returns the diagnoses in order, and the first scan of each person with each.
func byDiagnosis(subjects []Subject) ([]string, map[string][]Subject) {
	members, seen := map[string][]Subject{}, map[string]bool{}
	for _, subject := range subjects {
		if !seen[subject.Person] {
			seen[subject.Person], members[subject.Diagnosis] = true, append(members[subject.Diagnosis], subject)
		}
	}
	alphabetical := func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) }
	return slices.SortedFunc(maps.Keys(members), alphabetical), members
}

// HoldOut marks that share of the people in each class, drawn at random. A class
// gives at least one if the share is positive, but keeps two for training.
func HoldOut(subjects []Subject, share float64, seed uint64) {
	rng, heldOut := random.New(seed), map[string]bool{}
	classes, members := byDiagnosis(subjects)
	for _, class := range classes {
		size := len(members[class])
		count := int(math.Round(share * float64(size)))
		if share > 0 {
			count = min(max(count, 1), size-leastTraining)
		}
		for rank, i := range rng.Perm(size) {
			heldOut[members[class][i].Person] = rank < count
		}
	}
	for i := range subjects {
		subjects[i].HeldOut = heldOut[subjects[i].Person]
	}
}

// Classes returns the diagnoses in order, or an error if no classifier could learn them.
func Classes(subjects []Subject) ([]string, error) {
	classes, members := byDiagnosis(subjects)
	if len(classes) < 2 || len(classes) > maxClasses {
		return nil, fmt.Errorf("the usable rows have %s, and from 2 to %d are needed; check columns.diagnosis and classes",
			human.Count(len(classes), "diagnosis name"), maxClasses)
	}
	for _, class := range classes {
		training := slices.DeleteFunc(members[class], func(s Subject) bool { return s.HeldOut })
		if len(training) < leastTraining {
			return nil, fmt.Errorf("the diagnosis %q has %s to train on, and needs %d; add subjects, or list the other diagnoses under classes",
				class, human.Count(len(training), "subject"), leastTraining)
		}
	}
	return classes, nil
}
