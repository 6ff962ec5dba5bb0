package report

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/surrogate"
)

// addEstimates writes a design's row of the table's Estimates.
func (t *designTable) addEstimates(d *result.Design) {
	raw := slices.Concat(d.Raw.Objectives, d.Raw.Constraints)
	estimates := d.Estimates
	if estimates == nil {
		estimates = &result.Estimates{Means: slices.Repeat([]surrogate.Estimate{{Low: math.NaN(), High: math.NaN()}}, len(raw))}
	}
	row := []float64{float64(estimates.Repeats)}
	for j, mean := range estimates.Means {
		row = append(row, raw[j], mean.Low, mean.High)
	}
	for _, value := range row {
		t.Estimates = binary.LittleEndian.AppendUint64(t.Estimates, math.Float64bits(value))
	}
}

// standsAlone is false for a repeat, which its design's first evaluation stands for, and
// for an evaluation of a large noisy run that has no estimates.
func standsAlone(answer *result.Answer, d *result.Design) bool {
	return !answer.Noisy || d.Estimates != nil && d.Estimates.First == d.ID
}

// estimatedHistory follows a noisy run by its estimates, since lucky results would flatter it.
func estimatedHistory(answer *result.Answer, last uint64) *history {
	h := newHistory(&answer.Spec, last)
	for _, design := range answer.Learner().Designs {
		h.add(new(answer.Place(design.Evaluations[0]).Evaluation))
	}
	return h
}
