package result

import (
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

const (
	// profileSample bounds the designs of a front that are looked at.
	profileSample = 400
	// A value that this share of the designs have is typical, and one that fewer
	// than the rest have is not mentioned.
	typicalShare = 0.8
	// trimmedShare of the values is left off each end of a range, as strays.
	trimmedShare = 0.02
	// leastShift is the least difference that counts, as a share of the bounds.
	leastShift = 0.02
)

// A profile holds the values that one variable takes on one front.
type profile struct {
	variable  *problems.Variable
	dimension *space.Dimension
	// values is sorted, and leaves out the designs in which the variable is inactive.
	values  []float64
	designs int
	// recommended is the value in the knee design.
	recommended float64
	idle        bool
}

func newProfiles(s *space.Space, front *Front, idle func(int) bool) []profile {
	designs := pareto.Thin(front.Designs, profileSample)
	profiles := make([]profile, len(s.Dimensions))
	for _, design := range designs {
		for i, active := range s.Spec.Active(design.Point) {
			if active {
				profiles[i].values = append(profiles[i].values, design.Point[i])
			}
		}
	}
	for i := range profiles {
		p := &profiles[i]
		p.variable, p.dimension, p.designs = &s.Spec.Variables[i], &s.Dimensions[i], len(designs)
		p.recommended = front.Knee.Point[i]
		p.idle = idle(i)
		slices.Sort(p.values)
	}
	return profiles
}

// matters reports whether the variable has an effect, and is active in most designs.
func (p *profile) matters() bool { return !p.idle && 2*len(p.values) >= p.designs }

// upTo returns the share of the values that are at most that one.
func (p *profile) upTo(value float64) float64 {
	return p.below(math.Nextafter(value, math.Inf(1)))
}

func (p *profile) below(value float64) float64 {
	count, _ := slices.BinarySearch(p.values, value)
	return float64(count) / float64(len(p.values))
}

func (p *profile) share(value float64) float64 { return p.upTo(value) - p.below(value) }

func (p *profile) distinct() []float64 { return slices.Compact(slices.Clone(p.values)) }

func (p *profile) centre() float64 { return p.dimension.Encode(p.values[len(p.values)/2]) }

// separation runs from 0, where the variable says nothing about which of the two
// fronts a design is on, to 1, where it always tells and by a wide margin.
func (p *profile) separation(other *profile) float64 {
	if !p.matters() || !other.matters() {
		return 0
	}
	if p.dimension.Kind == space.Categorical {
		overlap := 0.0
		for _, value := range p.distinct() {
			overlap += min(p.share(value), other.share(value))
		}
		return 1 - overlap
	}
	shift := math.Abs(p.centre() - other.centre())
	if shift < leastShift {
		return 0
	}
	// The Kolmogorov-Smirnov statistic: how well the best threshold tells them apart.
	apart := 0.0
	for _, value := range slices.Concat(pareto.Thin(p.values, 25), pareto.Thin(other.values, 25)) {
		apart = max(apart, math.Abs(p.upTo(value)-other.upTo(value)))
	}
	return apart * (0.8 + 0.2*shift)
}

// absent reports whether a variable that can stand for "not built" mostly does.
func (p *profile) absent() bool {
	lower, _ := p.variable.Bounds()
	if p.variable.Kind == problems.Choice || lower != 0 {
		return !p.matters()
	}
	if p.variable.Kind == problems.Boolean && p.recommended == 1 && len(p.values) > 0 {
		return false
	}
	return len(p.values) == 0 || (1-p.share(0))*float64(len(p.values)) < (1-typicalShare)*float64(p.designs)
}

// occasional reports whether the variable is a boolean that is neither typical nor
// rare, or in which the recommended design is the exception.
func (p *profile) occasional() bool {
	if p.variable.Kind != problems.Boolean {
		return false
	}
	if p.recommended == 1 {
		return p.share(1) < typicalShare
	}
	return p.share(1) >= 1-typicalShare
}

// words says which values the variable takes. It must be active somewhere.
func (p *profile) words() string {
	name := p.variable.Name
	switch p.variable.Kind {
	case problems.Boolean:
		switch {
		case p.occasional():
			return name + " (in " + human.Percent(p.share(1)) + ")"
		case p.share(1) >= typicalShare:
			return name
		default:
			return "no " + name
		}
	case problems.Choice:
		return name + " = " + p.commonChoices()
	default:
		return name + " = " + human.WithUnit(human.Range(p.statedRange()), p.variable.Unit)
	}
}

func (p *profile) statedRange() (low, high float64) {
	strays := int(trimmedShare * float64(len(p.values)))
	return p.values[strays], p.values[len(p.values)-1-strays]
}

// overlaps reports whether the variable is a number whose stated ranges on two
// fronts meet. It must be active on both.
func (p *profile) overlaps(other *profile) bool {
	low, high := p.statedRange()
	otherLow, otherHigh := other.statedRange()
	return p.dimension.Kind != space.Categorical && low <= otherHigh && otherLow <= high
}

// commonChoices lists the commonest values, until they cover the typical share.
func (p *profile) commonChoices() string {
	const most = 3
	values := p.distinct()
	slices.SortStableFunc(values, func(x, y float64) int {
		return int(math.Round((p.share(y) - p.share(x)) * profileSample))
	})
	var names []string
	for covered := 0.0; covered < typicalShare; {
		if len(names) == most {
			return strings.Join(names, " or ") + " or others"
		}
		value := values[len(names)]
		names, covered = append(names, p.variable.Format(value)), covered+p.share(value)
	}
	return strings.Join(names, " or ")
}
