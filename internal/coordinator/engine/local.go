package engine

import (
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/work"
)

// localName is the node name of the coordinator's own slots.
const localName = "local"

// localLink makes the coordinator's own slots look like a node.
type localLink struct {
	pool   *slots.Pool
	events *Events
	// files is nil unless the model collects them.
	files *collected.Folder
}

func startLocal(config *Config) *localLink {
	events := config.Events
	link := &localLink{events: events}
	if config.Collect {
		link.files = config.Files
	}
	link.pool = slots.New(config.Model, slots.Config{Slots: config.Slots, Timeout: config.Timeout},
		func(results []work.Result) {
			link.files.AttachAll(results)
			events.Put(work.Finished{Node: localName, Results: results})
		})
	events.Put(work.Joined{Node: work.Node{Name: localName, Slots: config.Slots}, Link: link})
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
}
