package report

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/problems"
)

func boxSpec(variables, objectives int) problems.Spec {
	var spec problems.Spec
	for i := range variables {
		spec.Variables = append(spec.Variables, problems.Variable{Name: "x" + strconv.Itoa(i+1), Kind: problems.Real, Max: 1})
	}
	for i := range objectives {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: "f" + strconv.Itoa(i+1)})
	}
	return spec
}

func outcomes(objectives ...[]float64) record.Batch {
	var batch record.Batch
	for _, f := range objectives {
		batch.Evaluations = append(batch.Evaluations, storetest.OK(problems.Point{0.5}, f))
	}
	return batch
}

func read(t *testing.T, spec problems.Spec, batch record.Batch) *Report {
	t.Helper()
	r, err := Read(storetest.Open(t, spec, batch))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func pageOf(t *testing.T, r *Report) string {
	t.Helper()
	data, err := r.JSON()
	if err != nil {
		t.Fatal(err)
	}
	page, err := io.ReadAll(Page(data, false))
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func rowsOf(r *Report) [][]float64 {
	var cells []float64
	for word := range slices.Chunk(r.data.Designs.Rows, 8) {
		cells = append(cells, math.Float64frombits(binary.LittleEndian.Uint64(word)))
	}
	return slices.Collect(slices.Chunk(cells, fixedCells+len(r.data.Columns)))
}

func expectCurve(t *testing.T, c curve, measure string, tolerance float64, want ...[2]float64) {
	t.Helper()
	near := func(a, b [2]float64) bool { return a[0] == b[0] && math.Abs(a[1]-b[1]) <= tolerance }
	if c.Measure != measure || !slices.EqualFunc(c.Points, want, near) {
		t.Errorf("the curve is %s %v, want %s %v", c.Measure, c.Points, measure, want)
	}
}

func TestHypervolumeIsAShareOfTheBoxInTheUsersSigns(t *testing.T) {
	spec := boxSpec(1, 2)
	spec.Objectives[1].Maximize = true
	c := read(t, spec, outcomes([]float64{50, 0}, []float64{0, 0}, []float64{10, 10}, []float64{4, 8})).data.Curve
	// The box is 11 by 11. The ends cover 11, and 10 more; the last point adds 6 by 8.
	expectCurve(t, c, byHypervolume, 1e-12, [2]float64{1, 0}, [2]float64{2, 11. / 121}, [2]float64{3, 21. / 121}, [2]float64{4, 69. / 121})
	if !slices.Equal(c.Ideal, []float64{0, 10}) || !slices.Equal(c.Reference, []float64{11, -1}) {
		t.Errorf("the box runs from %v to %v", c.Ideal, c.Reference)
	}
}

func TestHypervolumeOfManyObjectivesIsEstimated(t *testing.T) {
	c := read(t, boxSpec(1, 5), outcomes([]float64{0, 0, 0, 0, 10}, []float64{10, 10, 10, 10, 0}, []float64{1, 1, 1, 1, 1})).data.Curve
	whole := math.Pow(11, 5)
	expectCurve(t, c, byEstimate, 0.01, [2]float64{1, 14641 / whole}, [2]float64{2, 14651 / whole}, [2]float64{3, (14641 + 90_000 + 1) / whole})
}

func TestOneObjectiveFollowsTheBestValue(t *testing.T) {
	spec := boxSpec(1, 1)
	spec.Objectives[0].Maximize = true
	c := read(t, spec, outcomes([]float64{2}, []float64{1}, []float64{5})).data.Curve
	expectCurve(t, c, byBest, 0, [2]float64{1, 2}, [2]float64{2, 2}, [2]float64{3, 5})
}

func TestAnInfeasibleRunFollowsTheLeastViolation(t *testing.T) {
	spec := boxSpec(1, 2)
	spec.Constraints = []problems.Constraint{{Name: "stress", Max: new(10.0)}}
	batch := outcomes([]float64{1, 1}, []float64{2, 2}, []float64{3, 3})
	for i, stress := range []float64{14, 19, 11} {
		batch.Evaluations[i].Outcome.Constraints = []float64{stress}
	}
	d := read(t, spec, batch).data
	expectCurve(t, d.Curve, byViolation, 0, [2]float64{1, 4}, [2]float64{2, 4}, [2]float64{3, 1})
	if d.Feasible || d.Alternatives[0].Knee != 3 {
		t.Errorf("feasible is %t, and the nearest design %d", d.Feasible, d.Alternatives[0].Knee)
	}
}

func TestEmptyAndExtremeRunsStillGiveAPage(t *testing.T) {
	huge := math.MaxFloat64
	for name, batch := range map[string]record.Batch{
		"empty":   {},
		"pending": {Evaluations: []record.Evaluation{{Status: record.Pending, Point: problems.Point{0}}}},
		"huge":    outcomes([]float64{-huge, huge}, []float64{huge, -huge}, []float64{0, 0}),
	} {
		data, err := read(t, boxSpec(1, 2), batch).JSON()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		// The script takes these for arrays and a string.
		for _, key := range []string{"alternatives", "rows", "points", "lanes", "starts", "boxes", "failures"} {
			if strings.Contains(string(data), `"`+key+`":null`) {
				t.Errorf("%s: %s is null", name, key)
			}
		}
	}
}

func TestEveryFailureIsCountedByCause(t *testing.T) {
	var batch record.Batch
	for i := range 300 {
		cause := "mesh " + strconv.Itoa(i) + " diverged\nthe log"
		if i%3 == 0 {
			cause = "timed out"
		}
		batch.Evaluations = append(batch.Evaluations, record.Evaluation{Status: record.Failed, Point: problems.Point{0}, Error: cause})
	}
	want := failureTable{{Cause: "mesh 299 diverged", Count: 200, ID: 300, Log: "the log"}, {Cause: "timed out", Count: 100, ID: 298}}
	if got := read(t, boxSpec(1, 2), batch).data.Failures; !slices.Equal(got, want) {
		t.Errorf("the failures are %v, want %v", got, want)
	}
}

func TestFailuresOfAWarmStartAreCountedApart(t *testing.T) {
	failure := record.Evaluation{Status: record.Failed, Point: problems.Point{0}, Error: "no mesh"}
	d := read(t, boxSpec(1, 2), record.Batch{
		Run: &record.Run{Spec: boxSpec(1, 2), Imported: 2}, Progress: &record.Progress{Failed: 1}, Evaluations: slices.Repeat([]record.Evaluation{failure}, 3),
	}).data
	if d.Run.Failed != 1 || d.Run.FailedBefore != 2 || d.Failures[0].Count != 3 {
		t.Errorf("%d failed and %d before, with the causes %v", d.Run.Failed, d.Run.FailedBefore, d.Failures)
	}
}

func TestUsersTextCannotLeaveTheData(t *testing.T) {
	const hostile = "</script><!--<b>x</b>"
	spec := boxSpec(1, 2)
	spec.Name, spec.Objectives[0].Name = hostile, "=1+1"
	spec.Variables[0] = problems.Variable{Name: hostile, Kind: problems.Choice, Values: []string{"@a", "-2"}}
	spec.Objectives[0].Unit = hostile
	r := read(t, spec, record.Batch{Evaluations: []record.Evaluation{storetest.OK(problems.Point{0}, []float64{1, 1})}})
	if err := (&appendix.Appendix{Sections: []appendix.Section{{Title: hostile}}}).Save(r.dir); err != nil {
		t.Fatal(err)
	}
	page := pageOf(t, r)
	if strings.Count(page, "</script") != 3 || strings.Contains(page, "<!--") || strings.Contains(page, "<b>x") {
		t.Fatal("the page holds the user's text as markup")
	}
	_, text, _ := strings.Cut(page, `id="data">`)
	text, _, _ = strings.Cut(text, "</script>")
	var d data
	if err := json.Unmarshal([]byte(text), &d); err != nil {
		t.Fatal(err)
	}
	if d.Run.Title != hostile || d.Appendix[0].Title != hostile || d.Columns[1].Header != "'=1+1" || d.Columns[1].Unit != hostile ||
		!slices.Equal(d.Columns[0].Cells, []string{"'@a", "-2"}) || d.Columns[0].Labels[0] != "@a" {
		t.Errorf("the data are %+v", d)
	}
}

func TestThinningKeepsKneesEndsAndSmallFronts(t *testing.T) {
	const large, small, room = 150, 5, 30
	spec := boxSpec(1, 2)
	batch := record.Batch{Archive: &record.Archive{}}
	for i := range large + small {
		x, f := make(problems.Point, len(spec.Variables)), float64(i%large)/large
		behind := i / large
		batch.Evaluations = append(batch.Evaluations, storetest.OK(x, []float64{f + float64(behind), 1 - math.Sqrt(f) + float64(behind)}))
		batch.Archive.Members = append(batch.Archive.Members, algorithms.Member{ID: uint64(i + 1), Front: behind})
	}
	r := read(t, spec, batch)
	kept := map[uint64]bool{}
	for _, front := range r.Answer.Fronts {
		for _, design := range thinFront(front, fairQuota(r.Answer.Fronts, room)) {
			kept[design.ID] = true
		}
	}
	for _, id := range []uint64{1, r.data.Alternatives[0].Knee, large, large + 1, large + 2, large + 3, large + 4, large + 5} {
		if !kept[id] {
			t.Errorf("design %d was thinned away", id)
		}
	}
	if len(kept) > room || len(kept) < room-3 {
		t.Errorf("%d designs were kept in room for %d", len(kept), room)
	}
}

func TestInactiveVariablesHaveNoValue(t *testing.T) {
	spec := boxSpec(2, 1)
	spec.Variables[1].When = []problems.Condition{{Variable: 0, Min: new(0.5)}}
	rows := rowsOf(read(t, spec, record.Batch{Evaluations: []record.Evaluation{
		storetest.OK(problems.Point{0.25, 0}, []float64{1}), storetest.OK(problems.Point{0.75, 0.125}, []float64{2}),
	}}))
	if !math.IsNaN(rows[0][fixedCells+1]) || !slices.Equal(rows[1], []float64{2, 0, 0, 1, 0, 1, 0, 0.75, 0.125, 2}) {
		t.Errorf("the rows are %v", rows)
	}
}

func TestTimelineKeepsAllWorkAndShortensPauses(t *testing.T) {
	var nodes []status.Node
	for i := range mostLanes + 2 {
		nodes = append(nodes, status.Node{Name: strconv.Itoa(i), Slots: 1, Done: 100 - i})
	}
	log, morning := newWorkLog(nodes), time.Date(2026, 1, 5, 9, 0, 0, 0, time.UTC)
	for i := range 120 {
		// An hour's work on each of two days, a month apart.
		started := morning.Add(time.Duration(i%60)*time.Minute).AddDate(0, i/60, 0)
		log.add(&record.Evaluation{Status: record.OK, Node: "0", Started: started, Seconds: 30})
	}
	log.add(&record.Evaluation{Status: record.Failed, Node: "41", Started: morning})
	log.add(&record.Evaluation{Status: record.OK, Node: "a warm start", Started: morning})
	line := log.timeline()
	var seconds, ok, failedLast float64
	for _, c := range line.Cells {
		seconds, ok = seconds+c[2]*float64(line.Slice)/1000, ok+c[3]
		if c[1] == mostLanes-1 {
			failedLast += c[4]
		}
	}
	if math.Abs(seconds-3600) > 1e-6 || ok != 120 || failedLast != 1 {
		t.Errorf("the cells hold %v s, %v successes and %v failures of the last lane", seconds, ok, failedLast)
	}
	if !line.Cut || line.Slice > 120_000 || len(line.Starts) > mostSlices+longestPause {
		t.Errorf("%d slices of %d ms, cut: %t", len(line.Starts), line.Slice, line.Cut)
	}
	if last := line.Lanes[mostLanes-1]; last.Name != "3 other nodes" || last.Slots != 3 {
		t.Errorf("the last lane is %+v", last)
	}
}

// BenchmarkClose compares the answer alone, which a run's summary needs anyway,
// with the answer and the saved page.
func BenchmarkClose(b *testing.B) {
	for _, size := range [][2]int{{25_000, 2}, {25_000, 3}, {25_000, 10}, {1_000_000, 2}} {
		b.Run(strconv.Itoa(size[0])+"x"+strconv.Itoa(size[1]), func(b *testing.B) {
			reader := sphereRun(b, size[0], size[1])
			b.Run("answer", func(b *testing.B) {
				for b.Loop() {
					if _, err := result.Read(reader); err != nil {
						b.Fatal(err)
					}
				}
			})
			b.Run("report", func(b *testing.B) { benchmarkReport(b, reader) })
		})
	}
}

func benchmarkReport(b *testing.B, reader *store.Reader) {
	path := Path(reader.Dir())
	for b.Loop() {
		r, err := Read(reader)
		if err == nil {
			err = r.Save(path)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	if info, err := os.Stat(path); err == nil {
		b.ReportMetric(float64(info.Size())/1e6, "MB")
	}
}

// sphereRun holds synthetic evaluations of 30 variables that close in on a sphere.
func sphereRun(b *testing.B, count, objectives int) *store.Reader {
	generator, began := rand.New(rand.NewPCG(1, 1)), time.Now()
	batch := record.Batch{Nodes: make([]record.Node, 1)}
	batch.Nodes[0].Name = "local"
	for i := range count {
		x, f := make(problems.Point, 30), make([]float64, objectives)
		for j := range x {
			x[j] = generator.Float64()
		}
		radius := 1 + x[29]*2000/float64(i+2000)
		for j := range f[1:] {
			f[j], radius = radius*math.Sin(x[j]*math.Pi/2), radius*math.Cos(x[j]*math.Pi/2)
		}
		f[objectives-1] = radius
		e := storetest.OK(x, f)
		e.Started = began.Add(time.Duration(i) * 10 * time.Microsecond)
		batch.Evaluations = append(batch.Evaluations, e)
	}
	return storetest.Open(b, boxSpec(30, objectives), batch)
}
