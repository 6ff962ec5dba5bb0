package executable

import "sync"

// A numberLine is a line of standard output that holds only numbers.
type numberLine struct {
	text   string
	values []float64
}

// An inbox gathers the lines of numbers that have not been taken.
type inbox struct {
	// width is how many numbers an answer has.
	width   int
	arrived chan struct{}

	mu sync.Mutex
	// fitting holds the first two lines of that width, and misfit the last of another.
	fitting []numberLine
	misfit  *numberLine
}

func (b *inbox) add(data []byte) {
	text := string(data)
	line := numberLine{text, parseNumbers(text)}
	if line.values == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(line.values) != b.width {
		b.misfit = new(line)
	} else if len(b.fitting) < 2 {
		b.fitting = append(b.fitting, line)
	}
	select {
	case b.arrived <- struct{}{}:
	default:
	}
}

func (b *inbox) count() (fitting int, misfit bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return len(b.fitting), b.misfit != nil
}

func (b *inbox) isEmpty() bool {
	fitting, misfit := b.count()
	return fitting == 0 && !misfit
}

// dropMisfit forgets a line that came before the point, and so is no answer to it.
func (b *inbox) dropMisfit() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.misfit = nil
}

func (b *inbox) take() (fitting []numberLine, misfit *numberLine) {
	b.mu.Lock()
	defer b.mu.Unlock()
	fitting, misfit, b.fitting, b.misfit = b.fitting, b.misfit, nil, nil
	return fitting, misfit
}
