package engine

import (
	"sync"

	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/work"
)

// localName is the node name of the coordinator's own slots.
const localName = "local"

// localLink makes the coordinator's own slots look like a node.
type localLink struct {
	pool     *slots.Pool
	events   *Events
	model    work.Model
	auditing sync.WaitGroup
	// files is nil unless the model collects them.
	files *collected.Folder
}

func startLocal(config *Config) *localLink {
	events := config.Events
	link := &localLink{events: events, model: config.Model}
	if config.Collect {
		link.files = config.Files
	}
	link.pool = slots.New(config.Model, slots.Config{Slots: config.Slots, Timeout: config.Timeout},
		func(results []work.Result) {
			link.files.AttachAll(results)
			events.Put(work.Finished{Node: localName, Results: results})
		})
	_, audits := config.Model.(work.Auditor)
	events.Put(work.Joined{Node: work.Node{Name: localName, Slots: config.Slots}, Audits: audits, Link: link})
	return link
}

func (l *localLink) Send(order work.Order) {
	if len(order.Release) > 0 {
		l.pool.Cancel(order.Release)
	}
	if order.Recall {
		l.events.Put(work.Returned{Node: localName, Keys: l.pool.Recall()})
	}
	if len(order.Tasks) > 0 {
		l.files.Assign(order.Tasks)
		l.pool.Submit(order.Tasks)
	}
	if order.Audit {
		l.auditing.Go(func() { l.events.Put(work.Audited{Node: localName, Retraction: work.Audit(l.model)}) })
	}
}

func (l *localLink) close() {
	l.pool.Close()
	l.auditing.Wait()
}
