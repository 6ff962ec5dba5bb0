package districtheating

import "math"

const (
	solarConstant = 1361 // W/m2
	degree        = math.Pi / 180
)

// A sky holds irradiance in W/m2: the direct beam on level ground and on a wall
// that faces the equator, and the diffuse light on level ground.
type sky struct{ beamLevel, beamWall, diffuse float64 }

// A plane is a panel tilted towards the equator.
type plane struct{ cos, sin float64 }

func newPlane(tiltDegrees float64) plane {
	sin, cos := math.Sincos(tiltDegrees * degree)
	return plane{cos: cos, sin: sin}
}

// irradiance assumes an evenly bright sky.
func (p plane) irradiance(s *sky) float64 {
	beam := greater(0, p.cos*s.beamLevel+p.sin*s.beamWall)
	return beam + s.diffuse*(1+p.cos)/2 + albedo*(s.beamLevel+s.diffuse)*(1-p.cos)/2
}

// sunDirection returns the parts of the unit vector to the sun that point up
// and to the equator. noon is the hour of the day when the sun is highest.
func sunDirection(hour int, latitude, noon float64) (up, equatorward float64) {
	const tilt, juneSolstice = 23.44 * degree, 171.5 * 24
	sinDeclination, cosDeclination := math.Sincos(tilt * wave(hour, juneSolstice, hoursPerYear) * math.Copysign(1, latitude))
	sinLatitude, cosLatitude := math.Sincos(math.Abs(latitude) * degree)
	meridian := cosDeclination * wave(hour, noon, 24)
	return sinLatitude*sinDeclination + cosLatitude*meridian, sinLatitude*meridian - cosLatitude*sinDeclination
}

// solarNoon finds noon from the light itself, so the file's time zone does not matter.
func solarNoon(irradiance []float64) float64 {
	var sin, cos float64
	for hour, light := range irradiance {
		sin += light * wave(hour, 6, 24)
		cos += light * wave(hour, 0, 24)
	}
	return math.Atan2(sin, cos) * 24 / (2 * math.Pi)
}

func splitSunlight(y *year, latitude float64) []sky {
	// Below some 5 degrees, dividing by the sun's height would magnify any error.
	const lowestSun = 0.09
	noon := solarNoon(y.irradiance)
	skies := make([]sky, hoursPerYear)
	for hour := range skies {
		global := max(0, y.irradiance[hour])
		up, equatorward := sunDirection(hour, latitude, noon)
		if up < lowestSun {
			skies[hour].diffuse = global
			continue
		}
		diffuse := global * diffuseShare(global/(solarConstant*up))
		if y.diffuse != nil {
			diffuse = clamp(y.diffuse[hour], 0, global)
		}
		beam := global - diffuse
		skies[hour] = sky{beamLevel: beam, beamWall: min(beam/up, solarConstant) * equatorward, diffuse: diffuse}
	}
	return skies
}

// diffuseShare is our own straight line from an overcast sky to a clear one.
func diffuseShare(clearness float64) float64 { return clamp(1.45-1.7*clearness, 0.18, 1) }
