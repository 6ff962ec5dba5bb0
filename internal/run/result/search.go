package result

import (
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/multistart"
	"github.com/manyfront/manyfront/internal/text/human"
)

// mostIdleNamed bounds the idle variables that a sentence names.
const mostIdleNamed = 4

var outlooks = map[multistart.Outlook]string{
	multistart.Untold:   "Too few reached a front to tell whether there are more.",
	multistart.Likely:   "More budget is likely to find more.",
	multistart.Possible: "More budget may find more.",
	multistart.Unlikely: "More budget is unlikely to find more, unless their basins are narrow.",
}

// idle reports whether the search has found that a variable makes no difference. Where
// it lies on a front is then an accident, which neither places a design nor describes it.
func (a *Answer) idle(variable int) bool {
	return a.search != nil && slices.Contains(a.search.Idle, a.Spec.Variables[variable].Name)
}

// telling returns the free variables that are not idle.
func (a *Answer) telling() []int { return slices.DeleteFunc(slices.Clone(a.space.Free), a.idle) }

// SearchAccount says, in sentences, how the search for alternatives has gone. It is empty if there was none.
func (a *Answer) SearchAccount() (sentences []string) {
	s := a.search
	if s == nil || !a.Feasible {
		return nil
	}
	switch outlook := s.Outlook(len(a.Fronts)); {
	case s.Descents > 0:
		sentences = []string{descentWords(s, len(a.Fronts)), outlooks[outlook]}
	case outlook == multistart.Untold:
		sentences = []string{"The search for alternatives has not finished a descent yet, so more budget may find more."}
	default:
		sentences = []string{fmt.Sprintf("The search for alternatives tried %s, and none lay behind a ridge.", human.Count(s.Dismissed, "start")), outlooks[outlook]}
	}
	if len(s.Idle) > 0 {
		sentences = append(sentences, "No effect was seen from "+human.FirstFew(s.Idle, mostIdleNamed)+".")
	}
	return sentences
}

func descentWords(s *multistart.Account, fronts int) string {
	// A front that a descent found may have merged with another since.
	found := min(s.New, fronts-1)
	words := fmt.Sprintf("The search for alternatives made %s: ", human.Count(s.Descents, "descent"))
	if found == 0 {
		words += "none found a new front"
	} else {
		words += human.Integer(found) + " found a new front"
	}
	if stuck := s.Descents - s.New - s.Known; stuck > 0 {
		words += fmt.Sprintf(", and %s ended too far behind", human.Integer(stuck))
	}
	if found > 0 && s.SinceNew > 1 {
		words += fmt.Sprintf("; the last %s found nothing new", human.Integer(s.SinceNew))
	}
	return words + "."
}
