package report

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/text/human"
)

// The bounds on the lists of a page.
const (
	mostAlternatives = 200
	mostRegions      = 500
	mostRegionCells  = 20_000
	mostCauses       = 20
)

// An alternative is a front without its designs.
type alternative struct {
	Number      int     `json:"number"`
	Description string  `json:"description"`
	Designs     int     `json:"designs"`
	Global      int     `json:"global"`
	Distance    float64 `json:"distance"`
	Knee        uint64  `json:"knee"`
	// Ranges holds the least and the greatest value of each objective.
	Ranges [][2]float64 `json:"ranges"`
}

func shownFronts(answer *result.Answer) []*result.Front {
	return answer.Fronts[:min(len(answer.Fronts), mostAlternatives)]
}

func newAlternatives(answer *result.Answer) []alternative {
	all := []alternative{}
	for _, front := range shownFronts(answer) {
		a := alternative{
			Number: front.Number, Description: front.Description,
			Designs: len(front.Designs), Global: front.Global, Distance: finite(front.Distance), Knee: front.Knee.ID,
		}
		for _, r := range front.Objectives {
			a.Ranges = append(a.Ranges, [2]float64{finite(r.Min), finite(r.Max)})
		}
		all = append(all, a)
	}
	return all
}

// A regionTable holds the first of an algorithm's own regions, each as its lower and upper corner.
type regionTable struct {
	Total int            `json:"total"`
	Boxes [][2][]float64 `json:"boxes"`
}

func newRegionTable(regions []algorithms.Region, width int) regionTable {
	table := regionTable{Total: len(regions), Boxes: [][2][]float64{}}
	for _, region := range regions[:min(len(regions), mostRegions, max(1, mostRegionCells/width))] {
		table.Boxes = append(table.Boxes, [2][]float64{region.Lower, region.Upper})
	}
	return table
}

// A failureTable holds the commonest causes.
type failureTable []status.FailureGroup

func newFailureTable(groups []status.FailureGroup) failureTable {
	groups = groups[:min(len(groups), mostCauses)]
	for i := range groups {
		groups[i].Cause, groups[i].Log = human.Line(groups[i].Cause), human.Text(groups[i].Log)
	}
	return groups
}
