// Command model reads a design on each line, and answers with its objectives
// and then its constraints.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
)

const length, load = 1000.0, 1000.0 // mm, N

var materials = map[string]struct{ modulus, density float64 }{ // MPa, kg/mm3
	"steel":     {210e3, 7.85e-6},
	"aluminium": {70e3, 2.7e-6},
}

func main() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var width, height float64
		var name string
		if _, err := fmt.Sscan(lines.Text(), &width, &height, &name); err != nil {
			log.Fatal(err)
		}
		material := materials[name]
		mass := material.density * width * height * length
		deflection := 4 * load * length * length * length / (material.modulus * width * height * height * height)
		stress := 6 * load * length / (width * height * height)
		fmt.Println(mass, deflection, stress)
	}
}
