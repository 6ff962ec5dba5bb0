package simulation

import (
	"fmt"
	"testing"
	"time"

	"github.com/manyfront/manyfront/algorithms/nsga2"
)

// BenchmarkScale reports the CPU that the real search and scheduler spend on an
// evaluation in a large cluster, and how busy they keep its slots.
func BenchmarkScale(b *testing.B) {
	for _, nodes := range []int{100, 1000} {
		const slots = 100
		b.Run(fmt.Sprint(nodes*slots, "-slots"), func(b *testing.B) {
			for b.Loop() {
				w := newWorld(scenario{
					factory: nsga2.New(nsga2.Defaults()), budget: 3 * nodes * slots, nodes: nodes, slots: slots, mean: time.Minute,
				})
				if err := w.run(); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(w.stepping.Microseconds())/float64(w.budget), "µs/evaluation")
				b.ReportMetric(100*w.usage.share(nodes*slots), "%busy")
			}
		})
	}
}

// usage sums the slots at work, from the end of ramp-up to the last start.
type usage struct {
	running int
	// sum is in slot-seconds up to counted, and sumAtStart up to lastStart.
	sum, sumAtStart    float64
	counted, lastStart time.Duration
}

// Every node has joined by then.
const rampUp = 3 * time.Second

func (u *usage) change(now time.Duration, by int) {
	u.sum += float64(u.running) * (max(now, rampUp) - max(u.counted, rampUp)).Seconds()
	u.running, u.counted = u.running+by, now
	if by > 0 {
		u.sumAtStart, u.lastStart = u.sum, now
	}
}

func (u *usage) share(slots int) float64 {
	return u.sumAtStart / (u.lastStart - rampUp).Seconds() / float64(slots)
}

func TestSlotsStayBusy(t *testing.T) {
	w, err := play(scenario{factory: nsga2.New(nsga2.Defaults()), budget: 3000, nodes: 10, slots: 10, mean: time.Second})
	if busy := w.usage.share(100); err != nil || busy < 0.97 || busy > 1 {
		t.Errorf("on the simulated clock the slots were %.3f busy (%v)", busy, err)
	}
}
