package steering

import (
	"reflect"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/study"
)

const limitPrefix = "stop."

// SourceOf returns the study that a run holds, before the limits that were set. It
// reports false for the run of a Go program, which holds none.
func SourceOf(run *record.Run) (study.Source, bool) {
	source := study.Source{Path: run.StudyPath, Dir: run.StudyDir, Text: run.StudyText, Overrides: run.Overrides}
	return source, source.Text != "" || len(source.Overrides) > 0
}

// WithLimits parses a study under the limits that were set. They stay out of its
// source, so that a restarted job's unchanged study can be told from a changed one.
func WithLimits(source study.Source, limits []string) (*study.Study, error) {
	limited := source
	limited.Overrides = slices.Concat(source.Overrides, limits)
	s, err := study.Parse(limited)
	if err == nil {
		s.Source = source
	}
	return s, err
}

// LastingLimits returns the run's limits that still hold for a resume: all but those
// that its overrides name, or to which its study gives a value other than before.
func LastingLimits(run *record.Run, now *study.Study, overrides []string) []string {
	source, _ := SourceOf(run)
	was, err := study.Parse(source)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(run.Limits), func(limit string) bool {
		name := limitName(limit)
		return !reflect.DeepEqual(limitValue(was.Stop, name), limitValue(now.Stop, name)) ||
			slices.ContainsFunc(overrides, func(override string) bool { return keyOf(override) == "stop" || limitName(override) == name })
	})
}

func keyOf(setting string) string {
	key, _, _ := strings.Cut(setting, "=")
	return strings.TrimSpace(key)
}

// limitName returns the key below stop that a setting changes, or "".
func limitName(setting string) string {
	rest, isLimit := strings.CutPrefix(keyOf(setting), limitPrefix)
	if !isLimit {
		return ""
	}
	name, _, _ := strings.Cut(rest, ".")
	return name
}

func limitValue(stop study.Stop, name string) any {
	for field, value := range reflect.ValueOf(stop).Fields() {
		if field.Tag.Get("yaml") == name {
			return value.Interface()
		}
	}
	return nil
}

func (c *Change) set(settings []string) error {
	source, holdsStudy := SourceOf(c.Run)
	if !holdsStudy {
		return refuse("the run belongs to a Go program, which gives its limits; change them there")
	}
	limits := slices.Clone(c.Run.Limits)
	for _, setting := range settings {
		if limitName(setting) == "" {
			return refuse("%q is not a limit; set takes keys below stop, as in stop.evaluations=500. For another key, stop the run and use 'manyfront resume --set'", setting)
		}
		limits = append(slices.DeleteFunc(limits, func(earlier string) bool { return keyOf(earlier) == keyOf(setting) }), setting)
	}
	s, err := WithLimits(source, limits)
	if err == nil {
		err = s.CheckTarget(&c.Run.Spec)
	}
	if err != nil {
		return Refusal(strings.TrimPrefix(err.Error(), "--set "))
	}
	if !s.Ends() {
		return refuse("the run would never stop; leave it one limit")
	}
	if begun := c.Run.Begun(c.lastID); s.Stop.Evaluations > 0 && s.Stop.Evaluations < begun {
		return refuse("the run has already begun %d evaluations; stop.evaluations is the total, so give at least that, or use 'manyfront stop'", begun)
	}
	c.Study, c.Run.Limits, c.Run.Budget = s, limits, s.Stop.Evaluations
	c.Request.Result = "set " + strings.Join(settings, ", ")
	return nil
}
