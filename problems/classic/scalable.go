package classic

import (
	"math"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// A Scalable is one of the problems that take any number of variables.
type Scalable string

// The problems that scale.
const (
	MOP2        Scalable = "mop2"         // Fonseca and Fleming's
	MOP4        Scalable = "mop4"         // Kursawe's, with sin(x³)
	Kursawe     Scalable = "kursawe"      // MOP4, by its other name
	MOP4Printed Scalable = "mop4-printed" // Kursawe's, with sin³(x)
	KUR         Scalable = "kur"          // MOP4Printed, larger and on a wider range
	QV          Scalable = "qv"           // Quagliarella and Vicini's
	SPH2        Scalable = "sph2"         // two spheres
	SPH3        Scalable = "sph3"         // three spheres
	SPH4        Scalable = "sph4"         // four spheres
)

// Options sets the size of a problem.
type Options struct {
	Variables int `yaml:"variables" doc:"The number of variables."`
}

var scalables = map[Scalable]struct {
	variables, objectives int
	bound                 float64
	evaluate              func(x, f []float64)
}{
	MOP2:        {3, 2, 4, fonseca},
	MOP4:        {3, 2, 5, kursawe(sineOfCube)},
	Kursawe:     {3, 2, 5, kursawe(sineOfCube)},
	MOP4Printed: {3, 2, 5, kursawe(cubeOfSine)},
	KUR:         {20, 2, 1e3, kursawe(cubeOfSine)},
	QV:          {20, 2, 5, func(x, f []float64) { f[0], f[1] = rastriginRoot(x, 0), rastriginRoot(x, 1.5) }},
	SPH2:        {20, 2, 1e3, spheres},
	SPH3:        {20, 3, 1e3, spheres},
	SPH4:        {20, 4, 1e3, spheres},
}

// Defaults returns the usual size.
func (s Scalable) Defaults() Options { return Options{Variables: scalables[s].variables} }

// New makes the problem.
func (s Scalable) New(o Options) (problems.Problem, error) {
	d, ok := scalables[s]
	if !ok {
		return nil, formula.Unknown(s)
	}
	if err := options.InRange("variables", o.Variables, d.objectives, formula.MaxVariables); err != nil {
		return nil, err
	}
	box := formula.Cube(o.Variables, -d.bound, d.bound)
	return formula.Definition{Box: box, Objectives: d.objectives, Evaluate: d.evaluate}.Problem(string(s)), nil
}

func fonseca(x, f []float64) {
	shift := 1 / math.Sqrt(float64(len(x)))
	var above, below float64
	for _, value := range x {
		above += formula.Square(value - shift)
		below += formula.Square(value + shift)
	}
	f[0], f[1] = 1-math.Exp(-above), 1-math.Exp(-below)
}

func kursawe(wave func(float64) float64) func(x, f []float64) {
	return func(x, f []float64) {
		for i, value := range x {
			if i > 0 {
				f[0] -= 10 * math.Exp(-0.2*math.Sqrt(x[i-1]*x[i-1]+value*value))
			}
			f[1] += math.Pow(math.Abs(value), 0.8) + 5*wave(value)
		}
	}
}

func sineOfCube(x float64) float64 { return math.Sin(x * x * x) }

func cubeOfSine(x float64) float64 {
	sine := math.Sin(x)
	return sine * sine * sine
}

func rastriginRoot(x []float64, centre float64) float64 {
	sum := 0.0
	for _, value := range x {
		z := value - centre
		sum += z*z + 10*(1-math.Cos(2*math.Pi*z))
	}
	return math.Sqrt(math.Sqrt(sum / float64(len(x))))
}

func spheres(x, f []float64) {
	for j := range f {
		for i, value := range x {
			if i == j {
				value--
			}
			f[j] += value * value
		}
	}
}
