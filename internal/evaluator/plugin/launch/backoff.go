package launch

import (
	"context"
	"time"
)

// Backoff is the pause before a process is started again after that many crashes in a row.
func Backoff(crashes int) time.Duration {
	const first, longest = 10 * time.Millisecond, 500 * time.Millisecond
	if crashes == 0 {
		return 0
	}
	return min(first<<min(crashes-1, 10), longest)
}

// Pause waits that long, or until ctx ends.
func Pause(ctx context.Context, length time.Duration) {
	select {
	case <-time.After(length):
	case <-ctx.Done():
	}
}
