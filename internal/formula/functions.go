package formula

import (
	"maps"
	"math"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/manyfront/manyfront/internal/text/human"
)

// A function takes one number or two. On arrays it works element by element.
type function struct {
	name      string
	arguments int
	compute   func(a, b float64) float64
	// staircase says that the function is to be taken as rising like its first argument.
	staircase bool
	// exact says that the rounding error of the result is that of the argument.
	exact bool
}

var functions = func() map[string]*function {
	all := map[string]*function{}
	for name, f := range map[string]func(float64) float64{
		"abs": math.Abs, "sqrt": math.Sqrt, "cbrt": math.Cbrt, "exp": math.Exp,
		"log": math.Log, "ln": math.Log, "log2": math.Log2, "log10": math.Log10,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
		"floor": math.Floor, "ceil": math.Ceil, "round": math.Round, "sign": sign,
	} {
		all[name] = &function{name: name, arguments: 1, compute: func(a, _ float64) float64 { return f(a) }}
	}
	for name, f := range map[string]func(a, b float64) float64{"pow": math.Pow, "atan2": math.Atan2, "hypot": math.Hypot, "mod": modulo} {
		all[name] = &function{name: name, arguments: 2, compute: f}
	}
	for _, name := range []string{"floor", "ceil", "round", "mod"} {
		all[name].staircase = true
	}
	all["abs"].exact = true
	return all
}()

func sign(x float64) float64 {
	if x == 0 {
		return 0
	}
	return math.Copysign(1, x)
}

// modulo has the sign of the divisor, as in Python and spreadsheets.
func modulo(a, b float64) float64 {
	rest := math.Mod(a, b)
	if rest != 0 && (rest < 0) != (b < 0) {
		rest += b
	}
	return rest
}

// reductions make one value of any number of values and arrays.
var reductions = []string{"sum", "prod", "mean", "min", "max", "len", "count", "all", "any"}

func (c *compiler) call(at ast.Node, name string, nodes []ast.Node) term {
	f, isFunction := functions[name]
	if !isFunction && name != "if" && !slices.Contains(reductions, name) {
		known := slices.Concat(slices.Sorted(maps.Keys(functions)), reductions, []string{"if"})
		c.fail(at, "there is no function %q; %s", name, human.Remedy(name, known))
	}
	var arguments []term
	for _, node := range nodes {
		arguments = append(arguments, c.term(node))
	}
	switch {
	case isFunction && len(arguments) != f.arguments:
		c.fail(at, "%s takes %s, and has %d", name, human.Count(f.arguments, "value"), len(arguments))
	case isFunction:
		return c.apply(at, f, arguments...)
	case name == "if" && len(arguments) != 3:
		c.fail(at, "write if(condition, value if true, value if false)")
	case name == "if":
		return c.conditional(at, arguments[0], arguments[1], arguments[2])
	}
	return c.reduce(at, name, arguments)
}

func (c *compiler) apply(at ast.Node, f *function, arguments ...term) term {
	return c.arithmetic(at, func(n ...Node) Node {
		if f.name == "pow" && c.isConstant(n[1]) && c.operations[n[1]].constant.value == 2 {
			return c.add(opMultiply, n[0], n[0]) // much quicker
		}
		return c.push(operation{operator: opCall, operands: n, function: f})
	}, arguments...)
}

func (c *compiler) reduce(at ast.Node, name string, arguments []term) term {
	var nodes []Node
	for _, argument := range arguments {
		if name == "all" || name == "any" || name == "count" {
			c.needCondition(argument, at)
		} else if name != "len" {
			c.needNumbers(argument, at)
		}
		nodes = append(nodes, argument.nodes...)
		c.spend(at, len(argument.nodes))
	}
	if len(nodes) == 0 {
		c.fail(at, "%s has nothing to work on; give it values or an array", name)
	}
	result := nodes[0]
	switch name {
	case "sum", "count":
		result = c.add(opSum, nodes...)
	case "mean":
		result = c.add(opDivide, c.add(opSum, nodes...), c.constant(float64(len(nodes))))
	case "prod":
		for _, node := range nodes[1:] {
			result = c.add(opMultiply, result, node)
		}
	case "min":
		result = c.add(opMin, nodes...)
	case "max":
		result = c.add(opMax, nodes...)
	case "len":
		result = c.constant(float64(len(nodes)))
	case "all":
		result = c.add(opAll, nodes...)
	case "any":
		result = c.any(nodes...)
	}
	return term{nodes: []Node{result}, condition: name == "all" || name == "any"}
}

func (c *compiler) any(conditions ...Node) Node {
	opposites := make([]Node, len(conditions))
	for i, condition := range conditions {
		opposites[i] = c.add(opNot, condition)
	}
	return c.add(opNot, c.add(opAll, opposites...))
}
