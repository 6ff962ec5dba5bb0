package result

import (
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// mostValuesDecided bounds the values of one choice that become decisions. The near-optimal ones come first.
const mostValuesDecided = 30

// A Verdict says what the near-optimal designs that were found have in common.
type Verdict string

// The verdicts.
const (
	MustHave   Verdict = "must-have"
	RealChoice Verdict = "real choice"
	MustAvoid  Verdict = "must-avoid"
)

// A Decision is something to have or do without: a boolean, one value of a choice, or a number that can be 0.
type Decision struct {
	// Name is the variable's, with the value of a choice.
	Name    string
	Verdict Verdict
	// Forced and Banned are the best designs with it and without.
	Forced, Banned Offer
	// Number is nil unless it is one.
	Number *Option
}

// Decisions lists them in the order of the options.
func (o *Options) Decisions(spec *problems.Spec) (all []Decision) {
	for i := range o.All {
		option := &o.All[i]
		if len(option.Offers) == 0 || len(option.Values) == 1 {
			continue
		}
		switch v := &spec.Variables[option.Variable]; v.Kind {
		case problems.Boolean:
			all = append(all, decide(v.Name, option.Offers[1], option.without(1), nil))
		case problems.Choice:
			var near, others []int
			for k, offer := range option.Offers {
				if offer.Near {
					near = append(near, k)
				} else {
					others = append(others, k)
				}
			}
			for _, k := range slices.Concat(near, others)[:min(len(option.Offers), mostValuesDecided)] {
				all = append(all, decide(v.Name+" = "+v.Values[k], option.Offers[k], option.without(k), nil))
			}
		default:
			all = append(all, decide(v.Name, option.otherwise, option.Offers[0], option))
		}
	}
	return all
}

func decide(name string, forced, banned Offer, number *Option) Decision {
	d := Decision{name, RealChoice, forced, banned, number}
	if !banned.Near {
		d.Verdict = MustHave
	} else if !forced.Near {
		d.Verdict = MustAvoid
	}
	return d
}

// without returns the best offer among the designs that lack the value of one.
func (o *Option) without(offer int) Offer {
	best := o.otherwise
	for k, other := range o.Offers {
		if k == offer || other.Design == nil {
			continue
		}
		reach, beside := slices.Clone(other.Reach), other.Beside
		if best.Design != nil && best.Beside.Value < beside.Value {
			beside = best.Beside
		}
		for j := range best.Reach {
			if best.Reach[j].Value < reach[j].Value {
				reach[j] = best.Reach[j]
			}
		}
		if other.beats(&best) {
			best = other
		}
		best.Reach, best.Beside = reach, beside
	}
	return best
}

// Words reads like "wind (at least 12 MW)".
func (d *Decision) Words() string {
	if d.Number == nil || d.Verdict == MustAvoid {
		return d.Name
	}
	words, value := "at least", d.Number.Least.Value
	if d.Verdict == RealChoice {
		words, value = "up to", d.Number.Greatest.Value
	}
	return d.Name + " (" + words + " " + human.WithUnit(human.Number(value), d.Number.Unit) + ")"
}

// Definition says which designs the options are about, as in "within 5% in cost of the best".
func (o *Options) Definition(spec *problems.Spec) string {
	if !o.Goal.HasSlack() {
		return "on the fronts that were kept"
	}
	var loose, tight []string
	for _, objective := range spec.Objectives {
		if slack := o.Goal.Slack[objective.Name]; slack.Amount > 0 {
			loose = append(loose, slackWords(slack, objective.Unit)+" in "+objective.Name)
		} else {
			tight = append(tight, objective.Name)
		}
	}
	words := "within " + strings.Join(loose, " and ") + " of "
	if loose == nil {
		words, tight = "as good as ", nil
	}
	if len(spec.Objectives) == 1 {
		return words + "the best"
	} else if words += "a design on the global front"; tight != nil {
		words += ", and no worse in " + strings.Join(tight, " or ")
	}
	return words
}

func slackWords(slack nearoptimal.Slack, unit string) string {
	if slack.Percent {
		return strconv.FormatFloat(slack.Amount, 'f', -1, 64) + "%"
	}
	return human.WithUnit(human.Number(slack.Amount), unit)
}
