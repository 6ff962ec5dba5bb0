package bench

import (
	"math"
	"slices"
	"sync"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/indicators"
)

const (
	// corner is the reference point of the hypervolume, where the front spans 0 to 1.
	corner = 1.1
	// targets is how many points of a front or a Pareto set the inverted distances start from.
	targets = 1000
)

// A yardstick is what the runs of one group are measured against.
type yardstick struct {
	front        [][]float64
	ideal, nadir []float64
	// even is a part of the front that is evenly spread.
	even func() [][]float64
	set  [][]float64
}

func newYardstick(front [][]float64, sets []truth.Set) *yardstick {
	y := &yardstick{front: front, set: truth.Sample(sets, targets)}
	y.ideal, y.nadir = indicators.Bounds(front)
	y.even = sync.OnceValue(func() [][]float64 { return indicators.Spread(front, targets) })
	return y
}

// A score is the value of an indicator for one run.
type score struct {
	value     float64
	estimated bool
}

type indicator struct {
	name, title    string
	largerIsBetter bool
	// needsFront and needsSets say what of the yardstick it uses.
	needsFront, needsSets bool
	// measure takes designs whose costs are distinct and non-dominated, and all their points.
	measure func(found experiment.Designs, y *yardstick) score
}

var allIndicators = []indicator{
	{name: "hv", title: "Hypervolume", largerIsBetter: true, needsFront: true, measure: hypervolume},
	{name: "gd", title: "GD, the mean distance", needsFront: true, measure: toFront(indicators.GD)},
	{name: "gd-root", title: "GD, as sqrt(Σd²)/n", needsFront: true, measure: toFront(indicators.RootGD)},
	{name: "igd", title: "IGD", needsFront: true, measure: fromFront(indicators.IGD)},
	{name: "igd+", title: "IGD+", needsFront: true, measure: fromFront(indicators.IGDPlus)},
	{name: "igdx", title: "IGDX", needsSets: true, measure: func(found experiment.Designs, y *yardstick) score {
		return score{value: indicators.IGDX(found.Points, y.set)}
	}},
	{name: "spacing", title: "Spacing", measure: func(found experiment.Designs, _ *yardstick) score {
		return score{value: indicators.Spacing(found.Costs)}
	}},
	{name: "onvg", title: "ONVG", largerIsBetter: true, measure: func(found experiment.Designs, _ *yardstick) score {
		return score{value: float64(indicators.ONVG(found.Costs))}
	}},
	{name: "onvgr", title: "ONVGR", largerIsBetter: true, needsFront: true, measure: toFront(indicators.ONVGR)},
}

// IndicatorNames lists what a request can ask for.
func IndicatorNames() (names []string) {
	for _, i := range allIndicators {
		names = append(names, i.name)
	}
	return names
}

// score gives the worst possible value where the indicator is not defined, so that such a run ranks last.
func (i indicator) score(found experiment.Designs, y *yardstick) score {
	if len(found.Costs) > 0 {
		if s := i.measure(found, y); !math.IsNaN(s.value) {
			return s
		}
	}
	if i.largerIsBetter {
		return score{}
	}
	return score{value: math.Inf(1)}
}

func hypervolume(found experiment.Designs, y *yardstick) score {
	volume := indicators.Hypervolume(indicators.Normalize(found.Costs, y.ideal, y.nadir), slices.Repeat([]float64{corner}, len(y.ideal)))
	return score{volume.Value, volume.Estimated}
}

func toFront(measure func(points, front [][]float64) float64) func(experiment.Designs, *yardstick) score {
	return func(found experiment.Designs, y *yardstick) score { return score{value: measure(found.Costs, y.front)} }
}

func fromFront(measure func(points, front [][]float64) float64) func(experiment.Designs, *yardstick) score {
	return func(found experiment.Designs, y *yardstick) score {
		return score{value: measure(found.Costs, y.even())}
	}
}
