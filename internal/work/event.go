package work

// An Event is news about a worker. For each connection they come in order:
// [Joined], any others, then [Lost]. A worker has one connection at a time.
type Event interface{ event() }

// Node describes a worker.
type Node struct {
	// Name is new for every start of a node's process.
	Name string
	// Address (gRPC) and Gossip are empty for the coordinator's own slots.
	Address, Gossip string
	Slots           int
}

// Joined opens a connection.
type Joined struct {
	Node Node
	// Held lists the attempts of this run that the worker already has, whether
	// waiting, running or finished. Their results follow.
	Held []Key
	// Digests has the digest of each held attempt's point. It is nil where the
	// worker can hold only what this very coordinator gave it.
	Digests []Digest
	// Audits says that the worker's model is an [Auditor].
	Audits bool
	Link   Link
}

// Finished delivers results, which the worker keeps until they are released.
type Finished struct {
	Node    string
	Results []Result
}

// Returned hands back attempts through no fault of their points.
type Returned struct {
	Node string
	Keys []Key
}

// Audited answers an order to audit, or comes unasked from a node that leaves.
type Audited struct {
	Node string
	// Retraction is nil if all is well.
	Retraction *Retraction
}

// Draining says that the worker takes no more tasks.
type Draining struct{ Node string }

// Lost closes a connection. The worker may join again, with its work.
type Lost struct{ Node, Reason string }

// Gone says that nothing answers any more at the address of a node remembered
// from before a resume, so its work need not be waited for.
type Gone struct{ Node string }

// Refused says that a node was found but cannot be used, and why.
type Refused struct {
	Node   Node
	Reason string
	// MayHoldWork says that the node may yet join with work of this run.
	MayHoldWork bool
}

func (Joined) event()   {}
func (Finished) event() {}
func (Returned) event() {}
func (Audited) event()  {}
func (Draining) event() {}
func (Lost) event()     {}
func (Gone) event()     {}
func (Refused) event()  {}
