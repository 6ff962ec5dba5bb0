package work

// A Retraction takes back results that a model has given. A model's error wraps
// one. The evaluations become pending again at no cost, and the run stops.
type Retraction struct {
	// IDs names the evaluations. One whose stored result came from another worker is left alone.
	IDs    []uint64
	Reason string
}

func (r *Retraction) Error() string { return r.Reason }

// An Auditor is a model that can tell only afterwards whether its results were sound.
type Auditor interface {
	// Audit is called while nothing is being evaluated, before a run concludes or a
	// node leaves it. It returns nil if all is well. The model stays usable.
	Audit() *Retraction
}

// Audit audits the model if it is an [Auditor].
func Audit(model Model) *Retraction {
	if auditor, ok := model.(Auditor); ok {
		return auditor.Audit()
	}
	return nil
}
