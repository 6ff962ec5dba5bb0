package awake

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestAClockLeavesOutLongGaps(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var clock Clock
		began := clock.Now()
		for _, gap := range []time.Duration{Interval, time.Hour, Interval} {
			time.Sleep(gap)
			clock.Now()
		}
		if passed := clock.Now().Sub(began); passed != 3*Interval {
			t.Errorf("%v have passed", passed)
		}
	})
}

func TestATimeoutWaitsForASuspendedModel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		ctx, cancel := WithTimeout(t.Context(), time.Minute)
		defer cancel()
		inner, cancelInner := context.WithCancel(ctx)
		defer cancelInner()
		var resumed atomic.Bool
		time.AfterFunc(time.Hour+Interval/2, func() { resumed.Store(true) })
		HaltWhile(inner, func() bool { return !resumed.Load() })
		<-inner.Done()
		if took := time.Since(began); took != time.Hour+time.Minute || !errors.Is(inner.Err(), context.DeadlineExceeded) {
			t.Errorf("it ended after %v with %v", took, inner.Err())
		}
	})
}
