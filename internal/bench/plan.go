// Package bench compares algorithms over problems and seeds.
package bench

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

const (
	// DefaultEvaluations is the budget where neither a study nor a flag gives one.
	DefaultEvaluations = 10_000
	maxSeeds           = 10_000
	maxCases           = 10_000
)

// A Request says what to compare.
type Request struct {
	// Studies are paths. Problems and Algorithms are lists such as "cpea:clusters=3:thin=50,nsga2".
	Studies, Problems, Algorithms []string
	// Overrides apply to every study, before the options in those lists.
	Overrides  []string
	Indicators []string
	// Seeds counts the runs of each algorithm on each problem.
	Seeds     int
	FirstSeed uint64
	// Archive measures the algorithm's own result in place of the run's front.
	Archive bool
}

// A Plan is a checked request.
type Plan struct {
	request    Request
	indicators []indicator
	groups     []*group
	// Notices name the keys that have no effect in a benchmark.
	Notices []string
}

// A group holds the algorithms that meet the same problem with the same budget.
type group struct {
	problem, key string
	spec         problems.Spec
	sets         []truth.Set
	entrants     []entrant
}

type entrant struct {
	algorithm string
	study     *study.Study
}

// A choice is a problem, an algorithm or a study file, with the overrides that select it.
type choice struct {
	label, path string
	overrides   []string
}

// NewPlan checks every combination, without evaluating anything.
func NewPlan(request Request) (*Plan, error) {
	plan := &Plan{request: request}
	if request.Seeds < 1 || request.Seeds > maxSeeds {
		return nil, fmt.Errorf("--seeds: %d is out of range; use from 1 to %d", request.Seeds, maxSeeds)
	}
	if err := plan.chooseIndicators(); err != nil {
		return nil, err
	}
	var subjects []choice
	for _, path := range request.Studies {
		subjects = append(subjects, choice{path: path})
	}
	subjects = append(subjects, parseChoices(request.Problems, "problem.builtin", "problem.options.")...)
	methods := parseChoices(request.Algorithms, "algorithm.name", "algorithm.")
	if len(methods) == 0 {
		methods = []choice{{}}
	}
	if len(subjects) == 0 {
		return nil, errors.New("there is nothing to compare on; name study files, or built-in problems with --problem")
	}
	if cases := len(subjects) * len(methods); cases > maxCases {
		return nil, fmt.Errorf("there are %d pairs of a problem and an algorithm; compare at most %d at a time", cases, maxCases)
	}
	for _, subject := range subjects {
		for _, method := range methods {
			if err := plan.add(subject, method); err != nil {
				return nil, fmt.Errorf("%s on %s: %w", cmp.Or(method.label, "bench"), cmp.Or(subject.label, subject.path), err)
			}
		}
	}
	return plan, nil
}

func (p *Plan) chooseIndicators() error {
	if len(p.request.Indicators) == 0 {
		return fmt.Errorf("--indicator is empty; use some of %s", strings.Join(IndicatorNames(), ", "))
	}
	for _, name := range p.request.Indicators {
		at := slices.Index(IndicatorNames(), strings.ToLower(strings.TrimSpace(name)))
		if at < 0 {
			return fmt.Errorf("--indicator: there is no %q; %s", name, human.Remedy(name, IndicatorNames()))
		}
		p.indicators = append(p.indicators, allIndicators[at])
	}
	return nil
}

func (p *Plan) add(subject, method choice) error {
	s, err := p.load(subject, method)
	if err != nil {
		return err
	}
	opened, err := model.Open(s)
	if err != nil {
		return err
	}
	spec := opened.Spec()
	err = s.Locate(domain.Check(s.Factory(), algorithms.Setup{Spec: spec, Budget: s.Stop.Evaluations}))
	if err := errors.Join(err, s.CheckGoal(&spec), opened.Close()); err != nil {
		return err
	}
	g, err := p.groupFor(s, spec, cmp.Or(subject.label, s.Builtin, subject.path))
	if err != nil {
		return err
	}
	label := cmp.Or(method.label, s.AlgorithmName)
	if subject.path != "" && g.problem != subject.path {
		label += " (" + subject.path + ")"
	}
	g.entrants = append(g.entrants, entrant{label, s})
	return nil
}

func (p *Plan) load(subject, method choice) (*study.Study, error) {
	// The names come first, since a new name drops the options of the old one.
	subjectName, methodName := min(1, len(subject.overrides)), min(1, len(method.overrides))
	source, err := study.Read(subject.path, slices.Concat(
		subject.overrides[:subjectName], method.overrides[:methodName], p.request.Overrides,
		subject.overrides[subjectName:], method.overrides[methodName:]))
	if err != nil {
		return nil, err
	}
	s, err := study.Parse(source)
	if err != nil {
		return nil, err
	}
	if s.StartFrom != "" {
		return nil, errors.New("start_from would give every seed the same start; take it out of the study")
	}
	if s.Stop.Evaluations == 0 && s.Stop.Time > 0 {
		return nil, errors.New("a limit on time does not repeat; give the budget with --evaluations")
	}
	for _, notice := range s.Unused(study.InBench) {
		if !slices.Contains(p.Notices, notice) {
			p.Notices = append(p.Notices, notice)
		}
	}
	s.Stop.Evaluations = cmp.Or(s.Stop.Evaluations, DefaultEvaluations)
	return s, nil
}

func (p *Plan) groupFor(s *study.Study, spec problems.Spec, problem string) (*group, error) {
	identity := []any{spec, s.Stop.Evaluations}
	if s.Builtin == "" {
		identity = append(identity, fmt.Sprint(s.Evaluator), s.Source.Dir)
	}
	key, err := json.Marshal(identity)
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(p.groups, func(g *group) bool { return g.key == string(key) }); at >= 0 {
		return p.groups[at], nil
	}
	g := &group{problem: problem, key: string(key), spec: spec}
	if s.Builtin != "" && !s.Restates() {
		g.sets = truth.Sets(spec)
	}
	if g.sets == nil && slices.ContainsFunc(p.indicators, func(i indicator) bool { return i.needsSets }) {
		return nil, errors.New("igdx needs the Pareto sets, which are not known for this problem; use igd, or leave the problem out")
	}
	p.groups = append(p.groups, g)
	return g, nil
}

// Runs counts the runs of the plan.
func (p *Plan) Runs() (runs int) {
	for _, g := range p.groups {
		runs += len(g.entrants) * p.request.Seeds
	}
	return runs
}

func parseChoices(lists []string, nameKey, optionPrefix string) (choices []choice) {
	for _, list := range lists {
		for _, item := range split(list, ',') {
			parts := split(item, ':')
			c := choice{label: item, overrides: []string{nameKey + "=" + parts[0]}}
			for _, option := range parts[1:] {
				c.overrides = append(c.overrides, optionPrefix+option)
			}
			choices = append(choices, c)
		}
	}
	return choices
}

// split cuts text at each separator that is outside brackets and quotes.
func split(text string, separator rune) (parts []string) {
	var quote rune
	depth, start := 0, 0
	for at, r := range text {
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
		case r == '[' || r == '{':
			depth++
		case r == ']' || r == '}':
			depth--
		case r == separator && depth == 0:
			parts, start = append(parts, strings.TrimSpace(text[start:at])), at+1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}
