package coordinator

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

const batchSize = 8

// A lab evaluates a built-in problem by ask and tell.
type lab struct {
	b       *testing.B
	dir     string
	problem problems.Problem
}

func runStudy(b *testing.B, text string) (dir string, s *study.Study) {
	dir, s = b.TempDir(), testkit.Must(study.Parse(study.Source{Text: text}))
	c := testkit.Must(Start(s, Host{Dir: dir, Slots: 1, SlotsByDefault: true, Logger: zap.NewNop()}))
	testkit.Must(c.Run(b.Context(), Control{}))
	return dir, s
}

func newLab(b *testing.B, builtin *study.Study, rest string) *lab {
	problem := testkit.Must(builtin.MakeProblem())
	var variables, objectives []string
	for _, v := range problem.Spec().Variables {
		variables = append(variables, fmt.Sprintf("{name: %s, type: real, min: %v, max: %v}", v.Name, v.Min, v.Max))
	}
	for _, o := range problem.Spec().Objectives {
		objectives = append(objectives, "{name: "+o.Name+"}")
	}
	dir, _ := runStudy(b, fmt.Sprintf("variables: [%s]\nobjectives: [%s]\nevaluator: {protocol: manual}\n%s",
		strings.Join(variables, ", "), strings.Join(objectives, ", "), rest))
	return &lab{b, dir, problem}
}

func (l *lab) ask() *Asked { return testkit.Must(Ask(l.b.Context(), l.dir, batchSize, zap.NewNop())) }

func (l *lab) tell(asked *Asked) {
	var rows []map[string]any
	for _, design := range asked.Designs {
		outcome := testkit.Must(l.problem.Evaluate(l.b.Context(), design.Point))
		rows = append(rows, map[string]any{"id": design.ID, "objectives": outcome.Objectives})
	}
	testkit.Must(Tell(l.b.Context(), l.dir, &DesignFile{path: "-", piped: string(testkit.Must(json.Marshal(rows)))}, zap.NewNop()))
}

func hypervolume(dir string, reference []float64) float64 {
	reader := testkit.Must(store.Open(dir))
	defer reader.Close()
	var points [][]float64
	for e, err := range reader.Evaluations(1) {
		points = append(points, testkit.Must(e, err).Outcome.Objectives)
	}
	return indicators.Hypervolume(points, reference).Value
}

// BenchmarkManualQuality compares batches with an ordinary run on one slot, and on as many
// slots as a batch has designs. Each iteration is one seed.
func BenchmarkManualQuality(b *testing.B) {
	for _, c := range []struct {
		name      string
		variables int
		reference []float64
	}{{"zdt1", 6, []float64{1.1, 1.1}}, {"zdt3", 6, []float64{1.1, 1.1}}, {"dtlz2", 6, []float64{1.1, 1.1, 1.1}}} {
		b.Run(c.name, func(b *testing.B) {
			var serial, parallel, batched float64
			for seed := 1; b.Loop(); seed++ {
				rest := fmt.Sprintf("stop: {evaluations: 96}\nseed: %d\n", seed)
				problem := fmt.Sprintf("problem: {builtin: %s, options: {variables: %d}}\n%s", c.name, c.variables, rest)
				one, s := runStudy(b, problem+"window: 1")
				many, _ := runStudy(b, problem+fmt.Sprint("window: ", batchSize))
				l := newLab(b, s, rest)
				for asked := l.ask(); len(asked.Designs) > 0; asked = l.ask() {
					l.tell(asked)
				}
				serial += hypervolume(one, c.reference)
				parallel += hypervolume(many, c.reference)
				batched += hypervolume(l.dir, c.reference)
			}
			b.ReportMetric(100*batched/serial, "%serial")
			b.ReportMetric(100*batched/parallel, "%parallel")
		})
	}
}

// BenchmarkManualCalls times an ask and a tell from 1,000 evaluations on.
func BenchmarkManualCalls(b *testing.B) {
	earlier, s := runStudy(b, "problem: {builtin: zdt1, options: {variables: 6}}\nalgorithm: nsga2\nstop: {evaluations: 1000}\nseed: 1")
	l := newLab(b, s, "seed: 1\nstart_from: "+earlier)
	var asking, telling time.Duration
	for b.Loop() {
		began := time.Now()
		asked := l.ask()
		between := time.Now()
		l.tell(asked)
		asking, telling = asking+between.Sub(began), telling+time.Since(between)
	}
	b.ReportMetric(asking.Seconds()/float64(b.N), "s/ask")
	b.ReportMetric(telling.Seconds()/float64(b.N), "s/tell")
}
