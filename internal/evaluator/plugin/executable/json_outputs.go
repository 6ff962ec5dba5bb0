package executable

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
)

const (
	// mostNesting is how deep in an answer numbers are sought.
	mostNesting = 8
	// mostPathBytes ends the search below a name that is far too long to keep whole.
	mostPathBytes = 1000
)

// notOutputs are the groups of an answer, and the keys that a model may copy from its request.
var notOutputs = []string{"objectives", "constraints", "outputs", "id", "variables"}

// namedNumbers returns every finite number that an answer gives a name, in any group or beside
// them. One inside an object is called a.b, and one inside a list a[0].
func namedNumbers(answer map[string]any) map[string]float64 {
	found, loose := map[string]float64{}, maps.Clone(answer)
	maps.DeleteFunc(loose, func(key string, _ any) bool { return slices.Contains(notOutputs, key) })
	for _, group := range []any{loose, answer["constraints"], answer["objectives"], answer["outputs"]} {
		named, _ := group.(map[string]any)
		for _, name := range slices.Sorted(maps.Keys(named)) {
			gatherNumbers(found, name, named[name], mostNesting)
		}
	}
	return found
}

func gatherNumbers(found map[string]float64, name string, item any, depth int) {
	if depth < 0 || len(name) > mostPathBytes {
		return
	}
	switch item := item.(type) {
	case json.Number, string:
		if value, ok := jsonNumber(item); ok && !math.IsNaN(value) && !math.IsInf(value, 0) {
			found[name] = value
		}
	case []any:
		for i, element := range item {
			gatherNumbers(found, name+"["+strconv.Itoa(i)+"]", element, depth-1)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(item)) {
			gatherNumbers(found, name+"."+key, item[key], depth-1)
		}
	}
}

// claimNumbers moves those names out of found, and into a group that lacks them. So a study can
// make an objective of an output, or the reverse, with no change to the model.
func claimNumbers(answer map[string]any, key string, names []string, found map[string]float64) {
	group, isNamed := answer[key].(map[string]any)
	for _, name := range names {
		value, known := found[name]
		delete(found, name)
		if _, has := group[name]; has || !known || !isNamed && answer[key] != nil {
			continue
		}
		if group == nil {
			group, isNamed = map[string]any{}, true
			answer[key] = group
		}
		group[name] = strconv.FormatFloat(value, 'g', -1, 64)
	}
}

// sortOutAnswer returns the numbers of an answer that are neither objectives nor constraints, which it
// puts into their groups. Outputs in a list go by position, if it has one for each declared name.
func sortOutAnswer(answer map[string]any, objectives, constraints, declared []string) map[string]float64 {
	found := namedNumbers(answer)
	list, _ := answer["outputs"].([]any)
	for i, item := range list {
		name := "outputs[" + strconv.Itoa(i) + "]"
		if len(list) == len(declared) {
			name = declared[i]
		}
		gatherNumbers(found, name, item, mostNesting)
	}
	claimNumbers(answer, "objectives", objectives, found)
	claimNumbers(answer, "constraints", constraints, found)
	if len(found) == 0 {
		return nil
	}
	return found
}
