package warmstart

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/run/designs"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A translation finds each value of the new study in an earlier run, by name.
type translation struct {
	earlier   *problems.Spec
	variables []int
	// results names the earlier objectives and constraints. stale names the values that
	// the new study computes in another way.
	results, stale []string
	assembler      *designs.Assembler
}

func (g *gatherer) readRun(dir string) error {
	reader, err := store.Open(dir)
	if err != nil {
		return err
	}
	defer reader.Close()
	run, err := reader.Run()
	if err != nil {
		return err
	}
	t, unusable, err := g.translate(&run.Spec)
	if err == nil && unusable == "" {
		unusable, err = g.readOutcomes(reader, t)
	}
	if err != nil || unusable == "" {
		return err
	}
	*g = gatherer{Request: g.Request, sheet: g.sheet}
	g.notice("the outcomes in %s cannot be used, since %s; the designs on its fronts are evaluated again", dir, unusable)
	return g.readFronts(reader, t)
}

// readOutcomes says why they are unusable if some lack a value that the study needs, and none has them all.
func (g *gatherer) readOutcomes(reader *store.Reader, t *translation) (unusable string, err error) {
	var gap error
	gaps, whole := 0, false
	for earlier, err := range reader.Evaluations(1) {
		if err != nil {
			return "", err
		}
		if earlier.Status != record.OK && earlier.Status != record.Failed {
			continue
		}
		e := record.Evaluation{
			Status: earlier.Status, Error: earlier.Error, Model: earlier.Model,
			Point: g.point(t, earlier.Point), Files: collected.Dir(reader.Dir(), earlier.ID),
		}
		if e.Status == record.OK && !slices.ContainsFunc(e.Point, math.IsNaN) {
			if e.Outcome, err = t.assembler.Outcome(e.Point, t.values(&earlier.Outcome)); errors.Is(err, designs.ErrIncomplete) {
				gap, gaps = cmp.Or(gap, err), gaps+1
				continue
			} else if err != nil {
				e.Status, e.Error = record.Failed, work.ClipError(err.Error())
			}
			whole = whole || !slices.ContainsFunc(e.Outcome.Objectives, math.IsNaN) && !slices.ContainsFunc(e.Outcome.Constraints, math.IsNaN)
		}
		g.add(e, placeOf(earlier.ID))
	}
	if gaps > 0 && !whole {
		return gap.Error(), nil
	} else if gaps > 0 {
		g.notice("left out %s, where %v", human.Count(gaps, "evaluation"), gap)
	}
	return "", nil
}

func placeOf(id uint64) func() string {
	return func() string { return fmt.Sprintf("evaluation %d", id) }
}

// readFronts takes the knees first, in case the budget ends before the list.
func (g *gatherer) readFronts(reader *store.Reader, t *translation) error {
	answer, err := result.Read(reader)
	if err != nil {
		return err
	}
	var knees, others []*result.Design
	for _, front := range answer.Fronts {
		knees = append(knees, front.Knee)
		others = append(others, slices.DeleteFunc(front.Designs, func(d *result.Design) bool { return d == front.Knee })...)
	}
	for _, design := range append(knees, others...) {
		g.add(record.Evaluation{Status: record.Pending, Point: g.point(t, design.Point)}, placeOf(design.ID))
	}
	return nil
}

// translate also says why the earlier outcomes are unusable, if that is plain from the two problems.
func (g *gatherer) translate(earlier *problems.Spec) (t *translation, unusable string, err error) {
	t = &translation{earlier: earlier}
	if t.assembler, err = designs.NewAssembler(&g.Spec); err != nil {
		return nil, "", err
	}
	for i := range g.Spec.Variables {
		variable := &g.Spec.Variables[i]
		at := slices.IndexFunc(earlier.Variables, func(v problems.Variable) bool { return v.Name == variable.Name })
		if at < 0 && variable.Levels() > 1 {
			return nil, "", fmt.Errorf("the run in %s has no variable %q; export it as CSV, add that column, and start from the file",
				g.Path, variable.Name)
		}
		t.variables = append(t.variables, at)
	}
	for i := range earlier.Variables {
		if variable := &earlier.Variables[i]; variable.Levels() > 1 && !slices.Contains(t.variables, i) {
			unusable = fmt.Sprintf("they depend on the variable %q, which the study lacks", variable.Name)
		}
	}
	sameModel := earlier.Name == g.Spec.Name && maps.Equal(earlier.Identity, g.Spec.Identity)
	if !sameModel && g.Builtin {
		return t, "they come from another problem, or other options or data", nil
	} else if !sameModel {
		g.notice("the model differs from the one that made %s; its outcomes are used as they are", g.Path)
	}
	changed, err := g.compareValues(t, sameModel)
	return t, cmp.Or(unusable, changed), err
}

// A definition is what a problem says of one of its named values.
type definition struct {
	name, unit, formula string
	derived             bool
}

// definitions lists the objectives and the constraints first.
func definitions(spec *problems.Spec) []definition {
	var all []definition
	for _, o := range spec.Objectives {
		all = append(all, definition{name: o.Name, unit: o.Unit, formula: o.Formula})
	}
	for _, c := range spec.Constraints {
		all = append(all, definition{name: c.Name, unit: c.Unit, formula: c.Formula})
	}
	for _, o := range spec.Outputs {
		all = append(all, definition{name: o.Name, unit: o.Unit})
	}
	for _, d := range spec.Derived {
		all = append(all, definition{d.Name, d.Unit, d.Formula, true})
	}
	for _, v := range spec.Variables {
		all = append(all, definition{name: v.Name, unit: v.Unit})
	}
	return all
}

// compareValues lets a value change its role, such as from an output to an objective, but not its meaning.
func (g *gatherer) compareValues(t *translation, sameModel bool) (unusable string, err error) {
	before := map[string]definition{}
	for i, was := range definitions(t.earlier) {
		if before[was.name] = was; i < len(t.earlier.Objectives)+len(t.earlier.Constraints) {
			t.results = append(t.results, was.name)
		}
	}
	for _, now := range definitions(&g.Spec) {
		was, known := before[now.name]
		switch {
		case now.formula != "" && !sameText(now.formula, was.formula):
			t.stale = append(t.stale, now.name)
			if was.derived && now.derived {
				unusable = fmt.Sprintf("the model was given %q by another formula", now.name)
			}
		case !known || was.unit == "" || now.unit == "" || designs.SameUnit(was.unit, now.unit):
		case sameModel:
			g.notice("%q was in %s and is now in %s, but the model is the same; its values are taken as they are", now.name, was.unit, now.unit)
		default:
			return "", fmt.Errorf("the run in %s has %q in %s, but the study has it in %s; export the run, convert that column, and start from the file",
				g.Path, now.name, was.unit, now.unit)
		}
	}
	return unusable, nil
}

func sameText(a, b string) bool {
	return strings.Join(strings.Fields(a), "") == strings.Join(strings.Fields(b), "")
}

func (t *translation) values(earlier *problems.Outcome) map[string]float64 {
	values := make(map[string]float64, len(earlier.Outputs)+len(t.results))
	maps.Copy(values, earlier.Outputs)
	for i, value := range slices.Concat(earlier.Objectives, earlier.Constraints) {
		if !math.IsNaN(value) {
			values[t.results[i]] = value
		}
	}
	for _, name := range t.stale {
		delete(values, name)
	}
	return values
}

// point returns a canonical point, with NaN for a value that its variable cannot even name.
func (g *gatherer) point(t *translation, earlier problems.Point) problems.Point {
	point := make(problems.Point, len(t.variables))
	for i, at := range t.variables {
		variable := &g.Spec.Variables[i]
		switch {
		case at < 0:
			point[i], _ = variable.Bounds()
		case variable.Kind == problems.Choice || t.earlier.Variables[at].Kind == problems.Choice:
			var err error
			if point[i], err = variable.Parse(t.earlier.Variables[at].Format(earlier[at])); err != nil {
				point[i] = math.NaN()
			}
		case variable.Kind == problems.Boolean && earlier[at] != 0 && earlier[at] != 1,
			variable.Kind == problems.Integer && earlier[at] != math.Trunc(earlier[at]):
			point[i] = math.NaN()
		default:
			point[i] = earlier[at]
		}
	}
	g.Spec.Canonicalize(point)
	return point
}
