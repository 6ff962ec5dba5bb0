package heldout

import "math"

func weldedBeam(x values) (objectives, constraints values) {
	const load, span = 6000, 14
	weld, length, height, width := x[0], x[1], x[2], x[3]
	arm := (weld + height) / 2
	radius := math.Hypot(length/2, arm)
	throat := math.Sqrt2 * weld * length
	direct := load / throat
	torsion := load * (span + length/2) * radius / (throat * (length*length/12 + arm*arm))
	shear := math.Sqrt(direct*direct + torsion*torsion + direct*torsion*length/radius)
	bending := 6 * load * span / (width * height * height)
	buckling := 64746.022 * (1 - 0.0282346*height) * height * width * width * width
	cost := 1.10471*weld*weld*length + 0.04811*height*width*(span+length)
	return values{cost, 2.1952 / (width * height * height * height)},
		values{shear/13600 - 1, bending/30000 - 1, (weld - width) / 4.875, 1 - buckling/load}
}

func discBrake(x values) (objectives, constraints values) {
	inner, outer, force, surfaces := x[0], x[1], x[2], x[3]
	// Equal radii leave no disc and would divide by zero.
	if inner == outer {
		return values{0, 100}, values{20, 1, 1, 900}
	}
	ring, cubes := outer*outer-inner*inner, outer*outer*outer-inner*inner*inner
	return values{4.9e-5 * ring * (surfaces - 1), 9.82e6 * ring / (force * surfaces * cubes)}, values{
		20 - (outer - inner),
		force/(3.14*ring) - 0.4,
		2.22e-3*force*cubes/(ring*ring) - 1,
		900 - 2.66e-2*force*surfaces*cubes/ring,
	}
}

func vehicleCrash(x values) (objectives, constraints values) {
	a, b, c, d, e := x[0], x[1], x[2], x[3], x[4]
	mass := 1640.2823 + 2.3573285*a + 2.3220035*b + 4.5688768*c + 7.7213633*d + 4.4559504*e
	acceleration := 6.5856 + a*(1.15-0.1106*a-0.3695*d+0.0861*e) +
		b*(0.3628*d-1.0427) + c*(0.9738-0.3437*c) + d*(0.8364+0.1764*d)
	intrusion := -0.0551 + 0.0181*a + 0.0109*d*d +
		b*(0.1024-0.0073*a-0.0241*b+0.024*c-0.0118*d) + c*(0.0421-0.0204*d-0.008*e)
	return values{mass, acceleration, intrusion}, nil
}

func fourBarTruss(x values) (objectives, constraints values) {
	volume := 200 * (2*x[0] + math.Sqrt2*x[1] + math.Sqrt(x[2]) + x[3])
	return values{volume, 0.02 * (1/x[0] + math.Sqrt2/x[1] - math.Sqrt2/x[2] + 1/x[3])}, nil
}
