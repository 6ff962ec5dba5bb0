package auto

import (
	"github.com/manyfront/manyfront/algorithms/auto/internal/descent"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/landscape"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
)

func (c *coder) alternatives(a *alternatives) {
	c.counts(&a.nextSurvey, &a.nextClustering, &a.drawnInner, &a.sampled, &a.fruitless, &a.debt)
	c.counts(&a.account.Descents, &a.account.New, &a.account.Known, &a.account.SinceNew, &a.account.Dismissed)
	a.metric.Code(c.Codec)
	if c.present(len(a.roughness.Noise) > 0) {
		c.objectives(&a.roughness.Noise, &a.roughness.Ripples)
	}
	snapshot.List(c.Codec, &a.tasks, c.task)
	snapshot.List(c.Codec, &a.starts, func(s *start) {
		c.design(&s.design)
		c.design(&s.better)
	})
	snapshot.List(c.Codec, &a.samples, c.design)
	snapshot.List(c.Codec, &a.bottoms, c.design)
}

// present codes whether an optional part follows.
func (c *coder) present(is bool) bool {
	c.Bool(&is)
	return is
}

func (c *coder) optionalDesign(slot **front.Design) {
	if c.present(*slot != nil) {
		c.design(slot)
	}
}

func (c *coder) task(slot **task) {
	if c.Loading() {
		*slot = &task{}
	}
	t := *slot
	c.counts(&t.id, &t.sent, &t.out)
	c.Int((*int)(&t.stage), int(surveying), int(retesting))
	c.design(&t.best)
	for _, d := range []**front.Design{&t.other, &t.ridge, &t.start} {
		c.optionalDesign(d)
	}
	snapshot.List(c.Codec, &t.points, c.point)
	snapshot.List(c.Codec, &t.results, c.optionalDesign)
	snapshot.List(c.Codec, &t.known, c.design)
	c.Require(len(t.results) == len(t.points) && t.sent <= len(t.points), "a round's results do not fit its points")
	c.Require(t.stage != surveying || len(t.points) >= landscape.TransectPoints, "a survey is too short")
	c.Bool(&t.counts)
	c.Bool(&t.crested)
	c.Bool(&t.repeated)
	c.Float(&t.step)
	if t.stage == modelling {
		c.trustRegion(&t.trust)
	}
	if t.stage == descending || t.stage == approaching || t.stage == tracing || c.present(t.descent != nil) {
		if c.Loading() {
			t.descent = &descent.Descent{}
		}
		t.descent.Code(c.Codec, c.geometry, c.optionalDesign)
	}
}

func (c *coder) trustRegion(slot **trustRegion) {
	if c.Loading() {
		*slot = &trustRegion{}
	}
	r := *slot
	c.counts(&r.rounds, &r.stalls)
	c.objectives(&r.aim.Target, &r.aim.Frame.Low, &r.aim.Frame.Span)
	r.tuning.Code(c.Codec, c.geometry)
	c.Float(&r.radius)
	snapshot.List(c.Codec, &r.trail, c.design)
}
