package launch

import (
	"io"
	"sync"

	"github.com/manyfront/manyfront/internal/evaluator/process"
)

// A Transcript gathers a process's output in bounded memory.
type Transcript struct {
	both, stderr process.Tail
	limit        int64
	flooded      chan struct{}
	flood        sync.Once

	mu sync.Mutex
	// copy, if set, is given all the output.
	copy func([]byte)
}

// NewTranscript returns a transcript with the study's limit on output.
func (l *Launcher) NewTranscript() *Transcript {
	return &Transcript{limit: int64(min(l.MaxOutputMiB, 1<<30)) << 20, flooded: make(chan struct{})}
}

func (t *Transcript) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.copy != nil {
		t.copy(data)
	}
	n, err := t.both.Write(data)
	if t.OverLimit() {
		t.flood.Do(func() { close(t.flooded) })
	}
	return n, err
}

// copyTo gives write what the transcript holds, and all that follows. With nil it stops.
func (t *Transcript) copyTo(write func([]byte)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.copy = write; write != nil {
		write([]byte(t.both.String()))
	}
}

// String returns the tail of both streams.
func (t *Transcript) String() string { return t.both.String() }

// Flooded is closed once the output is over the limit.
func (t *Transcript) Flooded() <-chan struct{} { return t.flooded }

// OverLimit reports whether the output since the last Reset is too much.
func (t *Transcript) OverLimit() bool { return t.both.Total() > t.limit }

// ErrorWriter returns what takes standard error.
func (t *Transcript) ErrorWriter() io.Writer { return io.MultiWriter(t, &t.stderr) }

// Reset forgets the output so far.
func (t *Transcript) Reset() {
	t.both.Reset()
	t.stderr.Reset()
}
