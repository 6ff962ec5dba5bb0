package engine

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
)

const (
	// Rows that nothing waits for are gathered this long into one commit.
	writeBehind = 20 * time.Millisecond
	// The loop waits once this many rows are uncommitted, which bounds memory.
	maxBacklog = 20_000
)

// A persister commits batches in order, as many at once as have gathered, and
// sends the orders that waited for them.
type persister struct {
	store *store.Writer
	files *collected.Folder
	// makeRoom frees disk space after a failed commit, and reports whether it did.
	makeRoom func() bool
	// troubles receives at most one rescued error and one final error.
	troubles chan storeTrouble
	wake     chan struct{}
	hurry    chan struct{}
	done     chan struct{}

	mu      sync.Mutex
	drained *sync.Cond
	batch   record.Batch
	// rows finds an evaluation in the batch, so that a point which ends before
	// it is written is written once.
	rows   map[uint64]int
	orders []scheduler.Dispatch
	closed bool
	err    error
}

type storeTrouble struct {
	err error
	// rescued says that the commit went through after room was made.
	rescued bool
}

func startPersister(target *store.Writer, files *collected.Folder, makeRoom func() bool) *persister {
	p := &persister{
		store: target, files: files, makeRoom: makeRoom, rows: map[uint64]int{},
		troubles: make(chan storeTrouble, 2),
		wake:     make(chan struct{}, 1), hurry: make(chan struct{}, 1), done: make(chan struct{}),
	}
	p.drained = sync.NewCond(&p.mu)
	go p.run()
	return p
}

// add queues a batch, and orders to send once it is on disk.
func (p *persister) add(batch *record.Batch, orders []scheduler.Dispatch) {
	p.mu.Lock()
	for len(p.batch.Evaluations) >= maxBacklog && p.err == nil {
		signal(p.hurry)
		p.drained.Wait()
	}
	if p.err == nil {
		p.merge(batch)
		p.orders = append(p.orders, orders...)
	}
	p.mu.Unlock()
	signal(p.wake)
	if len(orders) > 0 {
		signal(p.hurry)
	}
}

func (p *persister) merge(batch *record.Batch) {
	for i := range batch.Evaluations {
		row := &batch.Evaluations[i]
		if at, queued := p.rows[row.ID]; queued {
			p.batch.Evaluations[at] = *row
			continue
		}
		p.rows[row.ID] = len(p.batch.Evaluations)
		p.batch.Evaluations = append(p.batch.Evaluations, *row)
	}
	for _, node := range batch.Nodes {
		at := slices.IndexFunc(p.batch.Nodes, func(queued record.Node) bool { return queued.Name == node.Name })
		if at >= 0 {
			p.batch.Nodes[at] = node
		} else {
			p.batch.Nodes = append(p.batch.Nodes, node)
		}
	}
	p.batch.Progress, p.batch.Run = batch.Progress, cmp.Or(batch.Run, p.batch.Run)
	if batch.Snapshot != nil {
		p.batch.Snapshot, p.batch.Archive = batch.Snapshot, batch.Archive
	}
}

// close commits what is queued, and returns the error that ended the writing.
func (p *persister) close() error {
	p.mu.Lock()
	p.closed = true
	p.mu.Unlock()
	signal(p.wake)
	signal(p.hurry)
	<-p.done
	return p.err
}

func (p *persister) run() {
	defer close(p.done)
	var spare []record.Evaluation
	for closed := false; !closed; {
		<-p.wake
		select {
		case <-p.hurry:
		case <-time.After(writeBehind):
		}
		p.mu.Lock()
		batch, orders := p.batch, p.orders
		p.batch, p.orders, closed = record.Batch{Evaluations: spare}, nil, p.closed
		clear(p.rows)
		p.drained.Signal()
		p.mu.Unlock()

		if err := p.commit(&batch); err != nil {
			p.mu.Lock()
			p.err = err
			p.drained.Signal()
			p.mu.Unlock()
			p.troubles <- storeTrouble{err: err}
			return
		}
		for _, dispatch := range orders {
			dispatch.Link.Send(dispatch.Order)
		}
		spare = batch.Evaluations[:0]
	}
}

func (p *persister) commit(batch *record.Batch) error {
	if batch.Progress == nil {
		return nil // an earlier round took what this wake-up was for
	}
	err := p.write(batch)
	if err != nil && p.makeRoom() && p.write(batch) == nil {
		p.troubles <- storeTrouble{err: err, rescued: true}
		return nil
	}
	return err
}

// write puts the files first, so that no stored outcome lacks them.
func (p *persister) write(batch *record.Batch) error {
	if err := p.files.Adopt(batch.Evaluations); err != nil {
		return err
	}
	return p.store.Commit(batch)
}
