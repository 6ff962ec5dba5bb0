package dashboard

import (
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/evaluator/node"
)

const namespace = "manyfront"

// A collector turns one consistent reading into metrics at each scrape.
type collector func(*readings)

func (c collector) Describe(out chan<- *prometheus.Desc) { prometheus.DescribeByCollect(c, out) }

func (c collector) Collect(out chan<- prometheus.Metric) { c(&readings{out}) }

type readings struct{ out chan<- prometheus.Metric }

func (r *readings) put(kind prometheus.ValueType, name, help string, value float64, labels prometheus.Labels) {
	r.out <- prometheus.MustNewConstMetric(prometheus.NewDesc(namespace+"_"+name, help, nil, labels), kind, value)
}

func (r *readings) gauge(name, help string, value int) {
	r.put(prometheus.GaugeValue, name, help, float64(value), nil)
}

func (r *readings) flag(name, help string, set bool) {
	value := 0
	if set {
		value = 1
	}
	r.gauge(name, help, value)
}

func (r *readings) outcomes(name, help string, ok, failed int) {
	r.put(prometheus.CounterValue, name, help, float64(ok), prometheus.Labels{"status": "ok"})
	r.put(prometheus.CounterValue, name, help, float64(failed), prometheus.Labels{"status": "failed"})
}

// A counter sums the rises of a total. A retry or a discard lowers that, which
// Prometheus would take for a restart.
type counter struct{ total, sum int }

func (c *counter) follow(total int) int {
	c.sum, c.total = c.sum+max(0, total-c.total), total
	return c.sum
}

// MeasureRun returns an engine observer whose latest state becomes the metrics.
// They appear with its first call, so that a resumed run's counters never dip to zero.
func (s *Server) MeasureRun() func(engine.State) {
	var latest atomic.Pointer[engine.State]
	measure := collector(func(r *readings) {
		state := latest.Load()
		r.outcomes("evaluations_total", "Evaluations that have ended.", state.OK, state.Failed)
		r.gauge("evaluations_budget", "Evaluations at which the run stops, or 0 for no limit.", state.Budget)
		r.gauge("evaluations_pending", "Points that have not ended.", state.Load.Pending)
		r.gauge("evaluations_running", "Attempts on connected workers.", state.Load.Running)
		r.gauge("nodes", "Workers that take points.", state.Load.Nodes)
		r.gauge("slots", "Slots of the workers that take points.", state.Load.Slots)
		r.gauge("fronts", "Local fronts in the algorithm's latest archive.", state.Fronts)
		r.flag("stopping", "1 once the run only waits for running work.", state.Stopping)
		r.put(prometheus.CounterValue, "run_seconds_total", "Time that coordinators have spent on the run.", state.Seconds, nil)
	})
	var ok, failed counter
	return func(state engine.State) {
		state.OK, state.Failed = ok.follow(state.OK), failed.follow(state.Failed)
		if latest.Swap(&state) == nil {
			s.registry.MustRegister(measure)
		}
	}
}

// MeasureNode adds the metrics of a node.
func (s *Server) MeasureNode(slots int, read func() node.Stats) {
	s.registry.MustRegister(collector(func(r *readings) {
		stats := read()
		r.outcomes("node_attempts_total", "Attempts that have ended on this node.", stats.Succeeded, stats.Failed)
		r.gauge("node_slots", "Points that this node evaluates at once.", slots)
		r.gauge("node_attempts_running", "Attempts that are running.", stats.Running)
		r.gauge("node_attempts_waiting", "Attempts that wait for a slot.", stats.Waiting)
		r.gauge("node_results_held", "Results that the coordinator has not yet stored.", stats.Unreleased)
		r.flag("node_connected", "1 while a coordinator is connected.", stats.RunID != "")
		r.flag("node_draining", "1 once the node takes no more work.", stats.Draining)
		r.put(prometheus.CounterValue, "node_busy_seconds_total", "Time spent on attempts that have ended.", stats.BusySeconds, nil)
	}))
}
