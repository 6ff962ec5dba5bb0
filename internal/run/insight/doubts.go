package insight

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/internal/text/human"
)

// The bounds on what a doubt lists.
const mostNamed, mostIDs = 3, 12

// A Doubt is a reason not to take a run's results at face value.
type Doubt struct {
	Finding string `json:"finding"`
	Remedy  string `json:"remedy"`
}

// Reported lists the outputs that a report models: the objectives, the constraints that are
// nearest to their limits at the recommended designs, and then other outputs.
func Reported(answer *result.Answer) []int {
	outputs := answer.Learner().Outputs
	order, margins := make([]int, len(outputs)), make([]float64, len(outputs))
	for i := range outputs {
		if order[i] = i; outputs[i].Role != surrogate.Constraint || len(outputs) <= surrogate.ReportedOutputs {
			continue
		}
		margins[i] = math.Inf(1)
		for _, knee := range Recommended(answer) {
			value := outputs[i].Of(&knee.Outcome)
			margin := -answer.Spec.Constraints[outputs[i].Index].Excess(value) / cmp.Or(answer.Learner().Spread(i), 1)
			if margin < margins[i] {
				margins[i] = margin
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(outputs[i].Role, outputs[j].Role), cmp.Compare(margins[i], margins[j]))
	})
	return slices.Sorted(slices.Values(order[:min(len(order), surrogate.ReportedOutputs)]))
}

// A tally gathers the suspect results of several outputs.
type tally struct {
	names []string
	ids   map[uint64]bool
	// example is the first output's worst.
	example surrogate.Suspect
}

func (t *tally) add(name string, suspects []surrogate.Suspect) {
	if len(suspects) == 0 {
		return
	}
	if t.names = append(t.names, name); t.ids == nil {
		t.ids, t.example = map[uint64]bool{}, slices.MaxFunc(suspects, func(a, b surrogate.Suspect) int {
			return cmp.Compare(math.Abs(a.Value-a.Expected), math.Abs(b.Value-b.Expected))
		})
	}
	for _, suspect := range suspects {
		t.ids[suspect.ID] = true
	}
}

// Suspects returns the penalties and the isolated results of an output that are worth a word.
func Suspects(answer *result.Answer, output int) (penalties, isolated []surrogate.Suspect) {
	learner := answer.Learner()
	penalties, isolated = learner.Suspects(output)
	if o := &learner.Outputs[output]; o.Role == surrogate.Constraint {
		// Far beyond its limit a constraint often grows wildly, and no decision depends on by how much.
		c := &answer.Spec.Constraints[o.Index]
		isolated = slices.DeleteFunc(slices.Clone(isolated), func(s surrogate.Suspect) bool { return c.Excess(s.Value) > 0 && c.Excess(s.Expected) > 0 })
	}
	return penalties, isolated
}

// Doubts points out noise, penalty values and isolated results. Its commands name the run as dir.
func Doubts(answer *result.Answer, dir string) []Doubt {
	learner := answer.Learner()
	outputs := slices.DeleteFunc(Reported(answer), func(i int) bool { return learner.Outputs[i].Role == surrogate.Kept })
	scatters := make([]float64, len(outputs))
	surrogate.InParallel(len(outputs), func(j int) { scatters[j] = learner.Scatter(outputs[j]) })
	var penalties, isolated tally
	var noisy []string
	for j, i := range outputs {
		name := learner.Outputs[i].Name
		high, alone := Suspects(answer, i)
		penalties.add(name, high)
		isolated.add(name, alone)
		if scatters[j] > 0 && !answer.Noisy {
			noisy = append(noisy, fmt.Sprintf("%s by about %.2g", name, scatters[j]))
		}
	}
	among := human.Count(learner.Kept, "result")
	if learner.Kept < learner.Seen {
		among = "a sample of " + among
	}
	doubts := []Doubt{}
	if len(penalties.ids) > 0 {
		doubts = append(doubts, Doubt{
			fmt.Sprintf("In %s of %s, %s what looks like a penalty, such as %.6g.",
				human.Integer(len(penalties.ids)), among, subject(penalties.names, "has", "have"), penalties.example.Value),
			"A penalty hides how bad a design is. Let the model fail for such a design, or declare a constraint.",
		})
	}
	if len(isolated.ids) > 0 {
		doubts = append(doubts, isolatedDoubt(&isolated, among, dir))
	}
	if len(noisy) > 0 {
		doubts = append(doubts, Doubt{
			fmt.Sprintf("The results look noisy: even between close designs they scatter, %s. The fronts then hold lucky results.", list(noisy)),
			"If the same design gives different results, add 'noisy: true' to the study. To choose this run's fronts by estimated means: " +
				"manyfront resume " + dir + " --set noisy=true",
		})
	}
	return doubts
}

func isolatedDoubt(t *tally, among, dir string) Doubt {
	var ids []string
	for _, id := range slices.Sorted(maps.Keys(t.ids))[:min(len(t.ids), mostIDs)] {
		ids = append(ids, strconv.FormatUint(id, 10))
	}
	some := "them"
	if len(t.ids) > mostIDs {
		some = fmt.Sprintf("the first %d", mostIDs)
	} else if len(t.ids) == 1 {
		some = "it"
	}
	return Doubt{
		fmt.Sprintf("In %s of %s, %s an outlier, far from the designs around it: %s of id %d is %s, where they suggest about %s.",
			human.Integer(len(t.ids)), among, subject(t.names, "is", "are each"), t.names[0], t.example.ID,
			human.Number(t.example.Value), human.Number(t.example.Expected)),
		fmt.Sprintf("Such a value may be real, as at a cliff in the model, or come from a solver that did not converge. "+
			"To evaluate %s again, or with 'discard' to strike %[1]s out: manyfront retry %s %s",
			some, dir, strings.Join(ids, " ")),
	}
}

func subject(names []string, one, several string) string {
	if len(names) == 1 {
		return names[0] + " " + one
	}
	return list(names) + " " + several
}

func list(words []string) string {
	if more := len(words) - mostNamed; more > 1 {
		words = append(slices.Clone(words[:mostNamed]), fmt.Sprintf("%d more", more))
	}
	if len(words) == 1 {
		return words[0]
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

// Caution says which models are too poor to trust, or is empty.
func Caution(models []*surrogate.Model) string {
	var poor, missing, sentences []string
	for _, m := range models {
		if math.IsNaN(m.Fit) {
			missing = append(missing, m.Name)
		} else if m.Fit < surrogate.FairFit {
			poor = append(poor, fmt.Sprintf("%s (r2 %.2f)", m.Name, math.Floor(100*m.Fit)/100))
		}
	}
	if len(poor) > 0 {
		sentences = append(sentences, "the fit is too poor to trust for "+list(poor))
	}
	if len(missing) > 0 {
		sentences = append(sentences, "there are too few results to model "+list(missing))
	}
	if len(sentences) == 0 {
		return ""
	}
	return strings.Join(sentences, ", and ") + "; more evaluations, spread over the space, would help"
}
