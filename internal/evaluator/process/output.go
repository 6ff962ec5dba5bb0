package process

import (
	"bytes"
	"sync"
)

const (
	tailBytes = 64 << 10
	// MaxLineBytes is the longest line that [Lines] passes on.
	MaxLineBytes = 4 << 20
)

// A Tail keeps the last 64 KiB that were written to it, from any goroutines.
type Tail struct {
	mu    sync.Mutex
	kept  []byte
	total int64
}

func (t *Tail) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.total += int64(len(data))
	if len(t.kept) > 2*tailBytes {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-tailBytes:]...)
	}
	t.kept = append(t.kept, data[max(0, len(data)-tailBytes):]...)
	return len(data), nil
}

func (t *Tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.kept[max(0, len(t.kept)-tailBytes):])
}

// Total returns how many bytes were written since the last Reset.
func (t *Tail) Total() int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.total
}

// Reset forgets what was written.
func (t *Tail) Reset() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.kept, t.total = t.kept[:0], 0
}

// Lines splits what is written to it at LF, CRLF and CR. It drops byte-order
// marks, and the content of lines longer than [MaxLineBytes].
type Lines struct {
	// Each must not keep the line.
	Each func(line []byte)

	partial          []byte
	tooLong, afterCR bool
}

func (l *Lines) Write(data []byte) (int, error) {
	start := 0
	for i, b := range data {
		if b > '\r' {
			continue
		}
		if b == '\n' && l.afterCR && i == start && len(l.partial) == 0 {
			start, l.afterCR = i+1, false
		} else if b == '\n' || b == '\r' {
			l.add(data[start:i])
			l.emit()
			start, l.afterCR = i+1, b == '\r'
		}
	}
	l.add(data[start:])
	return len(data), nil
}

func (l *Lines) add(data []byte) {
	if l.tooLong = l.tooLong || len(l.partial)+len(data) > MaxLineBytes; !l.tooLong {
		l.partial = append(l.partial, data...)
	}
}

func (l *Lines) emit() {
	if l.tooLong {
		l.partial = l.partial[:0]
	}
	l.Each(bytes.TrimPrefix(l.partial, []byte("\uFEFF")))
	l.partial, l.tooLong = l.partial[:0], false
}

// Flush passes on a last line that has no line end.
func (l *Lines) Flush() {
	if len(l.partial) > 0 {
		l.emit()
	}
}
