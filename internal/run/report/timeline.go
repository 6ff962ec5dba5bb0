package report

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	// Beyond mostLanes, the nodes that did least share the last lane.
	mostLanes = 40
	// The slices of time double in length whenever more than mostSlices hold work.
	mostSlices = 160
	// A pause of more than longestPause slices, as before a resume, is cut to that many.
	longestPause = 30
)

// A timeline shows the work of each node in equal slices of time.
type timeline struct {
	Lanes []lane `json:"lanes"`
	// Starts holds the start of each slice in Unix milliseconds, and Slice their length.
	Starts []int64 `json:"starts"`
	Slice  int64   `json:"slice"`
	// Cut says that a pause is shown shorter than it was.
	Cut bool `json:"cut"`
	// Cells holds a slice, a lane, the share of its slots in use, and the
	// evaluations that ended well and badly.
	Cells [][5]float64 `json:"cells"`
}

type lane struct {
	Name   string `json:"name"`
	State  string `json:"state"`
	Slots  int    `json:"slots"`
	Done   int    `json:"done"`
	Failed int    `json:"failed"`
	Busy   string `json:"busy"`
}

type cell struct {
	busy       time.Duration
	ok, failed int
}

// A workLog adds up evaluations by node and time, in bounded memory.
type workLog struct {
	lanes  []lane
	laneOf map[string]int
	slice  time.Duration
	// cells holds a cell for each lane, by the slice's number since 1970.
	cells map[int64][]cell
}

func newWorkLog(nodes []status.Node) *workLog {
	w := &workLog{lanes: []lane{}, laneOf: map[string]int{}, slice: time.Millisecond, cells: map[int64][]cell{}}
	nodes = slices.Clone(nodes)
	if len(nodes) > mostLanes {
		slices.SortStableFunc(nodes, func(a, b status.Node) int { return cmp.Compare(b.Done, a.Done) })
	}
	busy := 0.0
	for i, n := range nodes {
		if i < mostLanes {
			w.lanes, busy = append(w.lanes, lane{Name: human.Line(n.Name), State: string(n.State)}), 0
		}
		l := &w.lanes[len(w.lanes)-1]
		if i >= mostLanes {
			l.Name, l.State = human.Count(i-mostLanes+2, "other node"), ""
		}
		busy += n.Busy
		l.Slots, l.Done, l.Failed, l.Busy = l.Slots+n.Slots, l.Done+n.Done, l.Failed+n.Failed, human.Duration(busy)
		w.laneOf[n.Name] = len(w.lanes) - 1
	}
	return w
}

// add passes over what no node of this run did, such as a warm start.
func (w *workLog) add(e *record.Evaluation) {
	lane, known := w.laneOf[e.Node]
	// The time is a node's word, and must not overflow.
	const longest = 365 * 24 * 3600
	length := time.Duration(min(max(e.Seconds, 0), longest) * float64(time.Second))
	start := time.Duration(e.Started.UnixNano())
	end := start + length
	if !known || e.Started.Unix() <= 0 || end < start {
		return
	}
	for length/w.slice > mostSlices {
		w.coarsen()
	}
	var c *cell
	for number := start / w.slice; number <= end/w.slice; number++ {
		c = &w.at(int64(number))[lane]
		c.busy += min(end-number*w.slice, w.slice) - max(start-number*w.slice, 0)
	}
	if e.Status == record.OK {
		c.ok++
	} else {
		c.failed++
	}
	for len(w.cells) > mostSlices {
		w.coarsen()
	}
}

func (w *workLog) at(number int64) []cell {
	cells := w.cells[number]
	if cells == nil {
		cells = make([]cell, len(w.lanes))
		w.cells[number] = cells
	}
	return cells
}

func (w *workLog) coarsen() {
	fine := w.cells
	w.slice, w.cells = 2*w.slice, map[int64][]cell{}
	for number, cells := range fine {
		merged := w.at(number / 2)
		for i, c := range cells {
			merged[i] = cell{merged[i].busy + c.busy, merged[i].ok + c.ok, merged[i].failed + c.failed}
		}
	}
}

func (w *workLog) timeline() timeline {
	t := timeline{Lanes: w.lanes, Starts: []int64{}, Slice: w.slice.Milliseconds(), Cells: [][5]float64{}}
	numbers := slices.Sorted(maps.Keys(w.cells))
	for i, number := range numbers {
		if i > 0 {
			pause := number - numbers[i-1] - 1
			t.Cut = t.Cut || pause > longestPause
			for empty := range min(pause, longestPause) {
				t.Starts = append(t.Starts, (numbers[i-1]+1+empty)*t.Slice)
			}
		}
		for lane, c := range w.cells[number] {
			if c != (cell{}) {
				share := c.busy.Seconds() / w.slice.Seconds() / float64(max(w.lanes[lane].Slots, 1))
				t.Cells = append(t.Cells, [5]float64{float64(len(t.Starts)), float64(lane), share, float64(c.ok), float64(c.failed)})
			}
		}
		t.Starts = append(t.Starts, number*t.Slice)
	}
	return t
}
