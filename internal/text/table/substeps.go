package table

import (
	"slices"
	"time"
)

// hourStarts returns the first row of each hour, and how many rows an hour has.
// Whole hours that are missing or repeated are left for the caller to judge.
func (t *Table) hourStarts(rows []int, times []time.Time, column int) (starts []int, perHour int, err error) {
	step := usualStep(rows, times)
	if step <= 0 || step >= time.Hour || time.Hour%step != 0 {
		return rows, 1, nil
	}
	perHour = int(time.Hour / step)
	for i, row := range rows {
		if i%perHour == 0 {
			starts = append(starts, row)
		}
		if i == 0 {
			continue
		}
		before, now := times[rows[i-1]], times[row]
		// Rows that are labelled by their end put a clock change inside an hour.
		jump := now.Sub(before) - step
		if jump != 0 && (jump%time.Hour != 0 || i%perHour != 0 && i%perHour != perHour-1) {
			return nil, 0, t.Errorf(row, column, "%s follows %s, where rows are %g minutes apart; add the missing rows, or remove the extra ones",
				now.Format(timeLayout), before.Format(timeLayout), step.Minutes())
		}
	}
	if rest := len(rows) % perHour; rest != 0 {
		return nil, 0, t.Errorf(rows[len(rows)-1], column, "the rows are %g minutes apart, and the last hour has only %d of %d; complete it, or remove it",
			step.Minutes(), rest, perHour)
	}
	return starts, perHour, nil
}

// usualStep is the median of the first steps, so that an early gap does not decide.
func usualStep(rows []int, times []time.Time) time.Duration {
	const sampled = 25
	var steps []time.Duration
	for i := 1; i < min(len(rows), sampled); i++ {
		steps = append(steps, times[rows[i]].Sub(times[rows[i-1]]))
	}
	if len(steps) == 0 {
		return 0
	}
	slices.Sort(steps)
	return steps[len(steps)/2]
}
