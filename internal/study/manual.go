package study

import (
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/study/options"
)

// Manual reports whether the user evaluates the designs, by ask and tell.
func (s *Study) Manual() bool { return s.Evaluator.Protocol == plugin.Manual }

// checkManual refuses the keys that only a running process could obey.
func (s *Study) checkManual() error {
	for key, value := range pairs(child(s.document.root, "evaluator")) {
		if key.Value != "protocol" && !isNull(value) {
			return options.Errorf("evaluator."+key.Value, "the protocol manual runs no model, so it takes no other key; remove this one")
		}
	}
	switch {
	case s.Window > 0:
		return options.Errorf("window", "in a manual run 'ask --count' says how many designs are out; remove this key")
	case s.Stop.InitialFailures > 0:
		return options.Errorf("stop.initial_failures", "a manual run has no model to take for broken; remove this key")
	case s.Stop.Time > 0:
		return options.Errorf("stop.time", "a manual run has no process whose time could count; remove this key")
	}
	return nil
}

// NoModel is the error for opening the model of a manual study.
func (s *Study) NoModel() error {
	return s.Locate(options.Errorf("evaluator.protocol", "a manual study has no model to run; "+
		"make its folder with 'manyfront run', then use 'manyfront ask' and 'manyfront tell'"))
}
