package report

import (
	"slices"

	"github.com/manyfront/manyfront/internal/run/result"
)

// mostOptions bounds the ranges of a page, and its decisions.
const mostOptions = 100

// optionTable is described in web/options.d.ts.
type optionTable struct {
	Slack       bool          `json:"slack"`
	Definition  string        `json:"definition"`
	Near        int           `json:"near"`
	Ideal       []float64     `json:"ideal"`
	Recommended []float64     `json:"recommended"`
	Ranges      []optionRange `json:"ranges"`
	Decisions   []decision    `json:"decisions"`
	LeftOut     int           `json:"leftOut"`

	// designs are those that back the figures.
	designs []*result.Design
}

type optionRange struct {
	Name     string `json:"name"`
	Unit     string `json:"unit"`
	Least    backed `json:"least"`
	Greatest backed `json:"greatest"`
}

// A backed figure comes with the id of its design.
type backed struct {
	Value float64 `json:"value"`
	ID    uint64  `json:"id"`
}

type decision struct {
	Name    string         `json:"name"`
	Words   string         `json:"words"`
	Verdict result.Verdict `json:"verdict"`
	Forced  *offer         `json:"forced"`
	Banned  *offer         `json:"banned"`
}

type offer struct {
	ID               uint64    `json:"id"`
	Near             bool      `json:"near"`
	Price            []float64 `json:"price"`
	Against          []float64 `json:"against"`
	Reach            []backed  `json:"reach"`
	Beside           uint64    `json:"beside"`
	BesideObjectives []float64 `json:"besideObjectives"`
}

// newOptionTable returns nil where the study asks about no options and has no choice to price.
func newOptionTable(answer *result.Answer, r result.Source) (*optionTable, error) {
	found, err := answer.Options(r)
	if err != nil {
		return nil, err
	}
	decisions := found.Decisions(&answer.Spec)
	asked := answer.Goal.HasSlack() || len(answer.Goal.By) > 0
	if len(found.All) == 0 || !asked && len(decisions) == 0 {
		return nil, nil
	}
	t := &optionTable{
		Slack: answer.Goal.HasSlack(), Definition: found.Definition(&answer.Spec), Near: found.Near, Ideal: found.Ideal, Recommended: found.Recommended,
		Ranges: []optionRange{}, Decisions: []decision{}, LeftOut: max(0, len(decisions)-mostOptions),
	}
	for _, d := range decisions[:len(decisions)-t.LeftOut] {
		t.Decisions = append(t.Decisions, decision{d.Name, d.Words(), d.Verdict, t.offer(&d.Forced), t.offer(&d.Banned)})
	}
	for _, option := range found.All {
		switch {
		case !asked || option.Least.Design == nil:
		case len(t.Ranges) == mostOptions:
			t.LeftOut++
		default:
			t.Ranges = append(t.Ranges, optionRange{option.Name, option.Unit, t.back(option.Least), t.back(option.Greatest)})
		}
	}
	return t, nil
}

func (t *optionTable) back(end result.End) backed {
	t.designs = append(t.designs, end.Design)
	return backed{finite(end.Value), end.Design.ID}
}

func (t *optionTable) offer(o *result.Offer) *offer {
	if o.Design == nil {
		return nil
	}
	t.designs = append(t.designs, o.Design, o.Beside.Design)
	made := &offer{ID: o.Design.ID, Near: o.Near, Against: o.Against, Beside: o.Beside.Design.ID, BesideObjectives: o.Beside.Design.Outcome.Objectives}
	for j, price := range o.Price {
		made.Price, made.Reach = append(made.Price, finite(price)), append(made.Reach, t.back(o.Reach[j]))
	}
	return made
}

// addBacking adds the designs behind the options, as far as there is room, so that a click can show them.
func (t *designTable) addBacking(answer *result.Answer, options *optionTable, width int) {
	if options == nil {
		return
	}
	most := len(t.ids) + otherCells/width
	for _, design := range options.designs {
		if len(t.ids) < most && !slices.Contains(t.ids, design.ID) {
			t.add(answer, design)
		}
	}
}
