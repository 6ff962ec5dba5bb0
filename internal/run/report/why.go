package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/run/insight"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// mostRanked bounds the variables whose importance the page shows.
const mostRanked = 40

// why holds what the models of the evaluations say.
type why struct {
	Doubts []insight.Doubt `json:"doubts"`
	// Outliers lists the ids of isolated results and of penalties.
	Outliers []uint64 `json:"outliers"`
	// Results counts those that the models are made from.
	Results int     `json:"results"`
	Slip    float64 `json:"slip"`
	Window  float64 `json:"window"`
	// Rules says that the study has some.
	Rules bool `json:"rules"`
	// Ranked lists the variables by their greatest share, and Unranked counts the rest.
	Ranked   []int          `json:"ranked"`
	Unranked int            `json:"unranked"`
	Outputs  []fittedOutput `json:"outputs"`
	// Omitted counts the outputs that the page has no room for.
	Omitted  int       `json:"omitted"`
	Closeups []closeup `json:"closeups"`
}

// A figure is a prediction, which needs few digits. It is null where there is none.
type figure float64

func (f figure) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(f)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, max(-1e300, min(float64(f), 1e300)), 'g', 9, 64), nil
}

type fit struct {
	R2    figure `json:"r2"`
	Trust string `json:"trust"`
}

func newFit(r2 float64) fit { return fit{figure(r2), surrogate.Trust(r2)} }

type fittedOutput struct {
	Name      string `json:"name"`
	Unit      string `json:"unit"`
	Objective bool   `json:"objective"`
	Maximize  bool   `json:"maximize"`
	Constant  bool   `json:"constant"`
	// Min and Max are its limits.
	Min *float64 `json:"min"`
	Max *float64 `json:"max"`
	Fit fit      `json:"fit"`
	// Shares follows the ranked variables.
	Shares []figure `json:"shares"`
}

type closeup struct {
	ID    uint64 `json:"id"`
	Front int    `json:"front"`
	// Variables have curves, and At holds the design's values of them.
	Variables []int     `json:"variables"`
	At        []float64 `json:"at"`
	// Responses follows the objectives and constraints among the outputs.
	Responses []response `json:"responses"`
}

type response struct {
	Value figure `json:"value"`
	Fit   fit    `json:"fit"`
	// Each knot of a curve is a value of the variable, the prediction and its interval.
	Curves [][][4]figure `json:"curves"`
	// Loss is the slip that harms an objective most.
	Loss  *slip  `json:"loss"`
	Limit *limit `json:"limit"`
}

type slip struct {
	Variable int    `json:"variable"`
	To       figure `json:"to"`
	By       figure `json:"by"`
}

type limit struct {
	Margin  figure `json:"margin"`
	Reached bool   `json:"reached"`
	Broken  *slip  `json:"broken"`
}

// findings are all that holds whichever designs are recommended.
type findings struct {
	why
	// models are those of the objectives and constraints, and shares their importance.
	models []*surrogate.Model
	shares [][]float64
}

func find(answer *result.Answer) *findings {
	learner, outputs := answer.Learner(), insight.Reported(answer)
	models := insight.Models(answer, outputs)
	shares := insight.Importance(learner.Space, models)
	w := why{
		Doubts: insight.Doubts(answer, "DIR"), Outliers: []uint64{}, Results: learner.Kept, Slip: insight.Slip, Window: insight.Window,
		Omitted: len(learner.Outputs) - len(outputs), Closeups: []closeup{}, Rules: len(answer.Spec.Rules) > 0,
	}
	w.rank(learner.Space.Free, models, shares)
	judged := 0
	for j, m := range models {
		w.Outputs = append(w.Outputs, newFittedOutput(&answer.Spec, m, w.Ranked, shares[j]))
		if m.Role == surrogate.Kept {
			continue
		}
		judged++
		for _, suspect := range slices.Concat(insight.Suspects(answer, outputs[j])) {
			w.Outliers = append(w.Outliers, suspect.ID)
		}
	}
	return &findings{w, models[:judged], shares}
}

// about adds the closeups of an answer's recommended designs.
func (f *findings) about(answer *result.Answer) *why {
	w := f.why
	for _, knee := range insight.Recommended(answer) {
		seen := insight.Examine(answer.Learner().Space, knee, f.models, f.shares)
		w.Closeups = append(w.Closeups, newCloseup(&answer.Spec, &seen, f.models))
	}
	return &w
}

// rank puts the variables that matter to the objectives before those that matter as much to other outputs.
func (w *why) rank(variables []int, models []*surrogate.Model, shares [][]float64) {
	scores := map[int]float64{}
	for j, m := range models {
		for _, i := range variables {
			if score := shares[j][i] / float64(1+3*m.Role); score > scores[i] {
				scores[i] = score
			}
		}
	}
	ranked := append([]int{}, variables...)
	slices.SortStableFunc(ranked, func(i, j int) int { return cmp.Compare(scores[j], scores[i]) })
	w.Ranked, w.Unranked = ranked[:min(len(ranked), mostRanked)], max(0, len(ranked)-mostRanked)
}

func newFittedOutput(spec *problems.Spec, m *surrogate.Model, ranked []int, shares []float64) fittedOutput {
	o := fittedOutput{Name: m.Name, Objective: m.Role == surrogate.Objective, Constant: m.Constant, Fit: newFit(m.Fit), Shares: []figure{}}
	o.Min, o.Max = insight.Limits(spec, m.Output)
	switch m.Role {
	case surrogate.Objective:
		o.Unit, o.Maximize = spec.Objectives[m.Index].Unit, spec.Objectives[m.Index].Maximize
	case surrogate.Constraint:
		o.Unit = spec.Constraints[m.Index].Unit
	}
	for _, i := range ranked {
		o.Shares = append(o.Shares, figure(shares[i]))
	}
	return o
}

func newCloseup(spec *problems.Spec, seen *insight.Closeup, models []*surrogate.Model) closeup {
	c := closeup{ID: seen.Design.ID, Front: seen.Design.Front, Variables: append([]int{}, seen.Variables...), At: []float64{}}
	for _, i := range seen.Variables {
		c.At = append(c.At, seen.Design.Point[i])
	}
	for j := range seen.Responses {
		own, m := &seen.Responses[j], models[j]
		r := response{Value: figure(m.Of(&seen.Design.Outcome)), Fit: newFit(own.Fit), Curves: make([][][4]figure, len(own.Curves))}
		for k, knots := range own.Curves {
			for _, knot := range knots {
				r.Curves[k] = append(r.Curves[k], [4]figure{figure(knot.At), figure(knot.Value), figure(knot.Low), figure(knot.High)})
			}
		}
		if m.Role == surrogate.Objective {
			if r.Loss = newSlip(&own.Rise); spec.Objectives[m.Index].Maximize {
				r.Loss = newSlip(&own.Fall)
			}
		}
		if l := insight.LimitOf(spec, m, seen.Design, own); l != nil {
			r.Limit = &limit{figure(l.Margin), l.Reached, newSlip(l.Broken)}
		}
		c.Responses = append(c.Responses, r)
	}
	return c
}

func newSlip(change *insight.Change) *slip {
	if change == nil || change.Variable < 0 {
		return nil
	}
	return &slip{change.Variable, figure(change.To), figure(change.By)}
}
