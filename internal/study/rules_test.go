package study

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

// A rule says what becomes of a key in one use of a study.
type rule int

const (
	_ rule = iota
	// obeyed includes a check that the value is the same as the run's or the coordinator's,
	// and in check, that it is valid.
	obeyed
	refused
	// noticed has no effect, and the user is told so.
	noticed
)

type rules struct{ resume, node, check, eval, bench rule }

var (
	everywhere = rules{obeyed, obeyed, obeyed, obeyed, obeyed}
	ofSearch   = rules{obeyed, noticed, obeyed, noticed, obeyed}
)

// keyRules has a line for every key of a study, of its stop and of its evaluator.
// For a new key, see that each use obeys it, refuses it or has it in exceptions.
// The tests of each key, and TestNoKeyOrFlagIsIgnoredInSilence in test/e2e, try that.
var keyRules = map[string]rules{
	"variables derived rules outputs objectives constraints configuration problem": everywhere,

	"algorithm alternatives window noisy cache":                       ofSearch,
	"alternatives.slack alternatives.by":                              ofSearch,
	"stop.evaluations stop.stalled stop.target stop.initial_failures": ofSearch,
	"stop.time":         {obeyed, noticed, obeyed, noticed, noticed},
	"seed":              {obeyed, noticed, noticed, noticed, noticed},
	"start_from":        {refused, noticed, obeyed, noticed, refused},
	"evaluator.retries": {obeyed, noticed, noticed, noticed, obeyed},
	"evaluator.collect": {obeyed, obeyed, obeyed, noticed, noticed},

	// The run's timeout replaces a node's. Each of the rest is for the slots of the process that is given it.
	"evaluator.timeout": everywhere,
	"evaluator.protocol evaluator.command evaluator.grace evaluator.env evaluator.link evaluator.copy evaluator.work_dir":   everywhere,
	"evaluator.keep evaluator.keep_limit evaluator.keep_limit_mib evaluator.max_output_mib":                                 everywhere,
	"evaluator.inputs evaluator.outputs evaluator.fail_on evaluator.exit_codes evaluator.delimiters":                        everywhere,
	"evaluator.aprepro evaluator.labeled evaluator.parameters_file evaluator.results_file evaluator.parameters_format":      everywhere,
	"evaluator.results_format evaluator.variable_order evaluator.verbatim evaluator.file_tag evaluator.analysis_components": everywhere,
	"evaluator.processes evaluator.start_timeout evaluator.address evaluator.ca_file evaluator.insecure":                    everywhere,
}

func studyKeys() (keys []string) {
	layout := reflect.TypeFor[file]()
	for _, outer := range fieldsOf(layout) {
		if outer.key != "stop" && outer.key != "evaluator" {
			keys = append(keys, outer.key)
			continue
		}
		for _, inner := range fieldsOf(layout.FieldByIndex(outer.index).Type) {
			keys = append(keys, outer.key+"."+inner.key)
		}
	}
	for _, inner := range fieldsOf(goalType) {
		keys = append(keys, "alternatives."+inner.key)
	}
	return keys
}

func TestEveryKeyHasARuleForEveryUse(t *testing.T) {
	stated := map[string]rules{}
	for keys, line := range keyRules {
		for key := range strings.FieldsSeq(keys) {
			stated[key] = line
		}
	}
	for _, key := range studyKeys() {
		line := stated[key]
		if line.resume != obeyed && line.resume != refused {
			t.Errorf("%s has no rule; add it to keyRules", key)
			continue
		}
		for use, want := range map[Use]rule{OnNode: line.node, InCheck: line.check, InEval: line.eval, InBench: line.bench} {
			told := slices.ContainsFunc(exceptions[use], func(e exception) bool { return strings.HasPrefix(key+".", e.key+".") })
			if want == 0 || told != (want == noticed) {
				t.Errorf("%s has rule %d in use %d, but a notice is %v", key, want, use, told)
			}
		}
	}
}
