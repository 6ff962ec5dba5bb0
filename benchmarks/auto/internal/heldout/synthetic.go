package heldout

import "math"

// turned shifts and rotates the unit cube. The result still holds the ball of
// radius 0.35 around the origin, in which every problem here has an optimal set.
func turned(x values, phase float64) values {
	n := len(x)
	z := make(values, n)
	for i, value := range x {
		z[i] = value - 0.5 - 0.15*math.Sin(phase+2.4*float64(i))
	}
	for k := range 3 * n {
		i, j := k%n, (k+1+k/n)%n
		s, c := math.Sincos(0.8 + 0.4*math.Sin(phase+float64(k)))
		z[i], z[j] = c*z[i]-s*z[j], s*z[i]+c*z[j]
	}
	return z
}

func squares(z ...float64) float64 {
	sum := 0.0
	for _, value := range z {
		sum += value * value
	}
	return sum
}

// bowls returns the squared distances to two points on the first axis.
func bowls(z values) values {
	rest := squares(z[1:]...)
	return values{squares(z[0]-0.3) + rest, squares(z[0]+0.3) + rest}
}

// wave rises smoothly from 0 at -0.24 to 1 at 0.24.
func wave(value float64) float64 { return 0.5 + 0.5*math.Sin(value*math.Pi/0.48) }

func ripple(t float64) float64 { return 1 - t + 0.15*math.Sin(4*math.Pi*t) }

func ellipsoids(x values) (objectives, constraints values) {
	objectives = make(values, 2)
	for i, value := range turned(x, 1) {
		objectives[0] += math.Pow(10, float64(i)/3) * squares(value-0.1)
		objectives[1] += math.Pow(10, float64(i^1)/3) * squares(value+0.1)
	}
	return objectives, nil
}

func wells(x values) (objectives, constraints values) {
	distances := bowls(turned(x, 2))
	return values{1 - math.Exp(-8*distances[0]), 1 - math.Exp(-8*distances[1])}, nil
}

func curvedValley(x values) (objectives, constraints values) {
	z := turned(x, 3)
	t, gap := 4*z[0], 0.0
	for i := 1; i < len(z); i++ {
		gap += 3 * squares(z[i]-0.08*math.Sin(2.5*t+float64(i)))
	}
	return values{math.Hypot(0.1, t-1) + gap, math.Hypot(0.1, t+1) + gap}, nil
}

func brokenFront(x values) (objectives, constraints values) {
	z := turned(x, 4)
	t, gap := wave(z[0]), 2*squares(z[1:]...)
	return values{t + gap, ripple(t) + gap}, nil
}

func threeBowls(x values) (objectives, constraints values) {
	z := turned(x, 5)
	common := squares(z[:3]...) + 0.09
	for i := 3; i < len(z); i++ {
		common += math.Pow(10, float64(i-2)/9) * squares(z[i])
	}
	return values{common - 0.6*z[0], common - 0.6*z[1], common - 0.6*z[2]}, nil
}

func cutBowls(x values) (objectives, constraints values) {
	z := turned(x, 6)
	return bowls(z), values{0.15 + squares(z[2], z[3]) - z[1], 0.01 - squares(z[0], z[1]-0.15, z[4])}
}

func mixedSphere(x values) (objectives, constraints values) {
	z, count, option := turned(x[:5], 7), x[5], int(x[6])
	z[2] -= 0.04 * (count - 4)
	z[3] -= values{0.1, -0.15, 0, 0.2}[option]
	radius := 1 + 3*squares(z[2:]...) + 0.01*squares(count-4) + values{0.15, 0.3, 0, 0.08}[option]
	up, around := math.Pi/2*wave(z[0]), math.Pi/2*wave(z[1])
	flat := radius * math.Cos(up)
	return values{flat * math.Cos(around), flat * math.Sin(around), radius * math.Sin(up)}, nil
}

func mixedBowls(x values) (objectives, constraints values) {
	z, count, option, toggle := turned(x[:6], 8), x[6], int(x[7]), x[8]
	z[1] -= 0.03 * (count - 5)
	z[2] -= 0.1 * toggle
	gap := 0.004*squares(count-7) + 0.05*(1-toggle)
	objectives = bowls(z)
	objectives[0] += gap + values{0, 0.1, 0.04, 0.12}[option]
	objectives[1] += gap + values{0.12, 0.1, 0.04, 0}[option]
	return objectives, values{0.05*math.Exp(-50*z[0]*z[0]) - 0.01 - z[3]}
}
