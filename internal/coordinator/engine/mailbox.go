package engine

import (
	"sync"

	"github.com/manyfront/manyfront/internal/work"
)

// A mailbox is an unbounded queue with one reader, so that no sender ever waits.
type mailbox[T any] struct {
	mu    sync.Mutex
	items []T
	ready chan struct{}
}

func newMailbox[T any]() *mailbox[T] { return &mailbox[T]{ready: make(chan struct{}, 1)} }

// Put adds an item. It never blocks.
func (m *mailbox[T]) Put(item T) {
	m.mu.Lock()
	m.items = append(m.items, item)
	m.mu.Unlock()
	signal(m.ready)
}

func (m *mailbox[T]) take() []T {
	m.mu.Lock()
	defer m.mu.Unlock()
	items := m.items
	m.items = nil
	return items
}

func signal(ready chan struct{}) {
	select {
	case ready <- struct{}{}:
	default:
	}
}

// Events carries news of workers to [Run].
type Events = mailbox[work.Event]

// NewEvents makes an empty queue of events.
func NewEvents() *Events { return newMailbox[work.Event]() }
