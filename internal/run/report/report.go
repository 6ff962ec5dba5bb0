// Package report makes one self-contained web page of what a run has found.
//
// The scripts in web are JavaScript with JSDoc types. Go joins them and embeds
// them with Apache ECharts, so a build needs no Node.js. `make lint-web` checks
// their types, and `make test-system` drives the page in Chromium.
package report

import (
	"cmp"
	"encoding/json"
	"iter"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/version"
)

// A Report is a run at one moment. Answer is there for other readers to share.
type Report struct {
	Answer *result.Answer

	dir  string
	data data
}

// data is what the page's script is given. web/types.d.ts describes it too.
type data struct {
	Run          runFacts           `json:"run"`
	Feasible     bool               `json:"feasible"`
	Columns      []column           `json:"columns"`
	Alternatives []alternative      `json:"alternatives"`
	Search       string             `json:"search"`
	Designs      designTable        `json:"designs"`
	Files        fileTable          `json:"files"`
	Options      *optionTable       `json:"options"`
	Why          *why               `json:"why"`
	Curve        curve              `json:"curve"`
	Timeline     timeline           `json:"timeline"`
	Failures     failureTable       `json:"failures"`
	Regions      regionTable        `json:"regions"`
	Appendix     []appendix.Section `json:"appendix"`
}

// runFacts leaves out paths and addresses, since a report is passed on.
type runFacts struct {
	Title     string       `json:"title"`
	State     status.State `json:"state"`
	Detail    string       `json:"detail"`
	Algorithm string       `json:"algorithm"`
	// Seed is text because a script's numbers cannot hold every uint64.
	Seed      string    `json:"seed"`
	Version   string    `json:"version"`
	Reporter  string    `json:"reporter"`
	Created   time.Time `json:"created"`
	Updated   time.Time `json:"updated"`
	Budget    int       `json:"budget"`
	OK        int       `json:"ok"`
	Failed    int       `json:"failed"`
	Discarded int       `json:"discarded"`
	Manual    bool      `json:"manual"`
	Imported  int       `json:"imported"`
	Time      string    `json:"time"`
	TimeLeft  string    `json:"timeLeft"`
	Study     string    `json:"study"`
	Overrides []string  `json:"overrides"`
	// FailedBefore counts the failures that a warm start or 'add' brought, which Failed leaves out.
	FailedBefore int `json:"failedBefore"`
	// Mix names the versions of the model, if the results have several.
	Mix []string `json:"mix,omitempty"`
}

// Read reads every evaluation once, for the answer and the page together, and again if there are options.
func Read(r *store.Reader) (*Report, error) {
	return readWith(r, nil, func(answer *result.Answer) *why { return find(answer).about(answer) })
}

func readWith(r *store.Reader, memory *surrogate.Memory, explain func(*result.Answer) *why) (*Report, error) {
	run, err := r.Run()
	if err != nil {
		return nil, err
	}
	standing, err := status.Read(r)
	if err != nil {
		return nil, err
	}
	archive, err := r.Archive()
	if err != nil {
		return nil, err
	}
	last, err := r.LastID()
	if err != nil {
		return nil, err
	}
	columns := newColumns(&run.Spec)
	source := &tap{
		Reader: r, run: &run, sample: newSample(last, len(columns)), history: newHistory(&run.Spec, last), work: newWorkLog(standing.Nodes),
	}
	if source.outsiders, err = result.OutsidersOf(&run); err != nil {
		return nil, err
	}
	answer, err := result.ReadAgain(source, memory)
	if err != nil {
		return nil, err
	}
	if answer.Noisy {
		source.history = estimatedHistory(answer, last)
	}
	outputs := answer.Outputs[:min(len(answer.Outputs), mostOutputs)]
	designs := newDesignTable(answer, outputs, source.sample)
	designs.Versioned = len(run.Versions) > 0
	options, err := newOptionTable(answer, r)
	if err != nil {
		return nil, err
	}
	designs.addBacking(answer, options, source.sample.width)
	return &Report{Answer: answer, dir: r.Dir(), data: data{
		Run: newRunFacts(&run, standing, source.failedBefore), Feasible: answer.Feasible, Columns: append(columns, outputColumns(&run.Spec, outputs)...),
		Alternatives: newAlternatives(answer), Search: strings.Join(answer.SearchAccount(), " "),
		Options: options, Designs: designs, Files: newFileTable(r.Dir(), designs.ids),
		Why: explain(answer), Curve: source.history.curve(answer), Timeline: source.work.timeline(),
		Failures: newFailureTable(source.causes.Groups()), Regions: newRegionTable(archive.Regions, len(columns)),
	}}, nil
}

// A tap is a run whose evaluations are noted as result.Read takes them.
type tap struct {
	*store.Reader
	run     *record.Run
	sample  *sample
	history *history
	work    *workLog
	causes  status.FailureTally
	// failedBefore counts those of the failures that came with their outcomes.
	failedBefore int
	// outsiders are kept off the page, whose axes span the study's bounds.
	outsiders result.Outsiders
}

func (t *tap) Evaluations(fromID uint64) iter.Seq2[record.Evaluation, error] {
	return func(yield func(record.Evaluation, error) bool) {
		for e, err := range t.Reader.Evaluations(fromID) {
			switch {
			case t.outsiders.Has(&e):
			case e.Status == record.OK:
				t.sample.add(&e)
				t.history.add(&e)
				t.work.add(&e)
			case e.Status == record.Failed:
				if t.run.Free(e.ID) {
					t.failedBefore++
				}
				t.causes.Add(&e)
				t.work.add(&e)
			}
			if !yield(e, err) {
				return
			}
		}
	}
}

func newRunFacts(run *record.Run, standing *status.Status, failedBefore int) runFacts {
	detail := human.FirstLine(standing.Detail)
	facts := runFacts{
		Title: title(run, standing.Folder), State: standing.State, Detail: detail, Algorithm: run.Algorithm,
		Seed: strconv.FormatUint(run.Seed, 10), Version: run.Version, Reporter: version.String(),
		Created: run.Created, Updated: cmp.Or(standing.Updated, run.Created),
		Budget: run.Budget, OK: standing.OK, Failed: standing.Failed, FailedBefore: failedBefore, Imported: run.Imported,
		Discarded: standing.Discarded, Manual: run.Manual, Mix: standing.DescribeMix("DIR"),
		Time: human.Duration(standing.Seconds), Study: run.StudyText, Overrides: run.Overrides,
	}
	if standing.SecondsLeft != nil {
		facts.TimeLeft = human.Duration(*standing.SecondsLeft)
	}
	return facts
}

// title is the problem's name, or else that of the study file or the run's folder.
func title(run *record.Run, dir string) string {
	file := filepath.Base(run.StudyPath)
	stem := strings.TrimSuffix(file, filepath.Ext(file))
	switch {
	case run.Spec.Name != "":
		return run.Spec.Name
	case stem != "" && stem != "study":
		return stem
	}
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	return filepath.Base(dir)
}

// JSON returns the page's data, with the appendix that the run's folder holds now.
// It has no '<', so it is safe inside a script element.
func (r *Report) JSON() ([]byte, error) {
	extra, err := appendix.Load(r.dir)
	if err != nil {
		return nil, err
	}
	all := r.data
	all.Appendix = extra.Sections
	return json.Marshal(&all)
}

// finite keeps JSON writable where objectives near the limits of a float overflow.
func finite(value float64) float64 {
	if math.IsNaN(value) {
		return 0
	}
	return max(-math.MaxFloat64, min(value, math.MaxFloat64))
}
