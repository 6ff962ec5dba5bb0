package plugin

import (
	"context"
	"time"
)

// backoff is the pause before a process is started again after that many crashes in a row.
func backoff(crashes int) time.Duration {
	const first, longest = 10 * time.Millisecond, 500 * time.Millisecond
	if crashes == 0 {
		return 0
	}
	return min(first<<min(crashes-1, 10), longest)
}

func pause(ctx context.Context, length time.Duration) {
	select {
	case <-time.After(length):
	case <-ctx.Done():
	}
}
