package report

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/text/human"
)

// The bounds on the designs of a page. A cell takes 11 bytes, so they come to 5 MB at most.
const (
	mostOnFronts = 6000
	mostOthers   = 5000
	frontCells   = 350_000
	otherCells   = 100_000
	// fixedCells counts those that come before the columns in a row.
	fixedCells = 7
)

// A designTable holds the designs that the page can show: those of the fronts, then others.
type designTable struct {
	// Rows holds little-endian floats: for each design its id, front, global, feasible,
	// node, attempts and seconds, then its columns, with NaN for an inactive variable or a missing value.
	Rows []byte `json:"rows"`
	// Estimates holds, in a noisy run, each design's repeats and then the raw value and the
	// interval of each objective and constraint. Rows then has the estimates themselves.
	Estimates []byte `json:"estimates"`
	// Penalized lists the designs in which an objective looks like a penalty.
	Penalized []uint64 `json:"penalized"`
	// Versions holds, by id and as CSV has it, the version of the model where that is known.
	Versions map[uint64]string `json:"versions"`
	// Versioned says that an export has a column for them.
	Versioned bool `json:"versioned"`
	// Nodes holds each name as it is, and as CSV has it.
	Nodes [][2]string `json:"nodes"`
	// Fronts, OnFronts and Others count what the run has, whether in Rows or not.
	Fronts   int `json:"fronts"`
	OnFronts int `json:"onFronts"`
	Others   int `json:"others"`

	// Outputs counts those that the run has, whether they have a column or not.
	Outputs int `json:"outputs"`

	nodeIndices map[string]int
	// outputs names those that have a column, and ids the designs in Rows.
	outputs []string
	ids     []uint64
}

// A sample keeps evaluations from all through a run.
type sample struct {
	width, seen int
	share       float64
	kept        []record.Evaluation
}

func newSample(last uint64, columns int) *sample {
	width := fixedCells + columns
	return &sample{width: width, share: float64(min(mostOthers, otherCells/width)) / float64(max(last, 1))}
}

// add steps by the golden ratio, which unlike every n-th id cannot fall in with
// the turns that an algorithm's clusters take.
func (s *sample) add(e *record.Evaluation) {
	s.seen++
	if _, place := math.Modf(float64(e.ID) * math.Phi); place < s.share {
		s.kept = append(s.kept, *e)
	}
}

// widen makes room for columns that were not known when the sample began.
func (s *sample) widen(columns int) {
	s.width += columns
	if columns > 0 {
		s.kept = pareto.Thin(s.kept, max(2, otherCells/s.width))
	}
}

func newDesignTable(answer *result.Answer, outputs []string, others *sample) designTable {
	others.widen(len(outputs))
	t := designTable{Nodes: [][2]string{}, Penalized: []uint64{}, Versions: map[uint64]string{}, Fronts: len(answer.Fronts), nodeIndices: map[string]int{}}
	t.Outputs, t.outputs = len(answer.Outputs), outputs
	for _, front := range answer.Fronts {
		t.OnFronts += len(front.Designs)
	}
	t.Others = others.seen - t.OnFronts
	if learner := answer.Learner(); answer.Noisy {
		t.Others -= learner.Kept - len(learner.Designs)
	}
	room := min(mostOnFronts, frontCells/others.width)
	t.Rows = make([]byte, 0, 8*others.width*(min(t.OnFronts, room)+len(others.kept)))
	fronts := shownFronts(answer)
	quota := fairQuota(fronts, room)
	for _, front := range fronts {
		for _, design := range thinFront(front, quota) {
			t.add(answer, design)
		}
	}
	for _, e := range others.kept {
		if design := answer.Place(e); design.Front == 0 && standsAlone(answer, &design) {
			t.add(answer, &design)
		}
	}
	return t
}

// fairQuota returns how many designs a front may show, so that small ones stay whole.
func fairQuota(fronts []*result.Front, room int) int {
	bySize := slices.SortedFunc(slices.Values(fronts), func(a, b *result.Front) int {
		return cmp.Compare(len(a.Designs), len(b.Designs))
	})
	for i, front := range bySize {
		if quota := room / (len(bySize) - i); len(front.Designs) > quota {
			return quota
		}
		room -= len(front.Designs)
	}
	return math.MaxInt
}

// thinFront keeps the knee, then the ends of each objective's range, then designs
// at even steps.
func thinFront(front *result.Front, quota int) []*result.Design {
	if len(front.Designs) <= quota {
		return front.Designs
	}
	kept := map[*result.Design]bool{front.Knee: true}
	for j, r := range front.Objectives {
		for _, end := range []float64{r.Min, r.Max} {
			at := slices.IndexFunc(front.Designs, func(d *result.Design) bool { return d.Outcome.Objectives[j] == end })
			if at >= 0 && len(kept) < quota {
				kept[front.Designs[at]] = true
			}
		}
	}
	steps := quota - len(kept)
	for i := range steps {
		kept[front.Designs[(2*i+1)*len(front.Designs)/(2*steps)]] = true
	}
	return slices.DeleteFunc(slices.Clone(front.Designs), func(d *result.Design) bool { return !kept[d] })
}

func (t *designTable) add(answer *result.Answer, d *result.Design) {
	if answer.Noisy {
		t.addEstimates(d)
	}
	if d.Model != "" {
		t.Versions[d.ID] = export.Neutralize(human.Text(d.Model))
	}
	if answer.Penalized(&d.Outcome) {
		t.Penalized = append(t.Penalized, d.ID)
	}
	t.put(float64(d.ID), float64(d.Front), flag(d.Global), flag(d.Feasible), float64(t.node(d.Node)), float64(d.Attempts), d.Seconds)
	for i, active := range answer.Spec.Active(d.Point) {
		if active {
			t.put(d.Point[i])
		} else {
			t.put(math.NaN())
		}
	}
	t.put(d.Outcome.Objectives...)
	t.put(d.Outcome.Constraints...)
	for _, name := range t.outputs {
		if value, given := d.Outcome.Outputs[name]; given {
			t.put(value)
		} else {
			t.put(math.NaN())
		}
	}
	t.ids = append(t.ids, d.ID)
}

func (t *designTable) put(values ...float64) {
	for _, value := range values {
		t.Rows = binary.LittleEndian.AppendUint64(t.Rows, math.Float64bits(value))
	}
}

func (t *designTable) node(name string) int {
	index, known := t.nodeIndices[name]
	if !known {
		index, t.nodeIndices[name] = len(t.Nodes), len(t.Nodes)
		name = human.Line(name)
		t.Nodes = append(t.Nodes, [2]string{name, export.Neutralize(name)})
	}
	return index
}

func flag(set bool) float64 {
	if set {
		return 1
	}
	return 0
}
