package study

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/problems"
)

type object = map[string]any

// A refiner is a type of setting that adds to the schema made from its tags
// what the tags cannot say, such as the forms that its UnmarshalYAML takes.
type refiner interface {
	RefineSchema(schema map[string]any)
}

// Schema returns the JSON Schema of a study. It is made from the structs that
// [Parse] fills, and follows draft 7, which editors support best.
func Schema() ([]byte, error) { return json.MarshalIndent(catalogued().schema(), "", "  ") }

func (r registry) schema() object {
	schema := schemaOf(reflect.ValueOf(defaultFile()), tags{})
	schema["$schema"] = "http://json-schema.org/draft-07/schema#"
	schema["title"] = "manyfront study"
	schema["patternProperties"] = object{`^(x-|\$schema$)`: true}

	properties := propertiesOf(schema)
	problem, algorithm := properties["problem"].(object), properties["algorithm"].(object)
	r.refineProblem(problem)
	r.refineAlgorithm(algorithm)

	schema["allOf"] = append(r.alternativesRules(), object{
		"if":   object{"required": []string{"problem"}},
		"then": object{"properties": object{"evaluator": object{"propertyNames": object{"enum": builtinEvaluatorKeys}}}},
		"else": object{
			"properties": object{"variables": object{"items": wholeVariable()}},
			"if":         keyIs("evaluator", keyIs("protocol", object{"const": plugin.GRPC})),
			"else":       object{"required": []string{"variables", "objectives"}},
		},
	})
	return schema
}

// refineNamed lets a schema take the name of an entry, bare or under nameKey,
// and applies to each entry the rules that settings gives for its options.
func refineNamed[T any](schema object, entries []catalog.Entry[T], nameKey string, settings func(options object) object) {
	var names, rules []any
	for _, entry := range entries {
		names = append(names, object{"const": entry.Name, "description": entry.Summary})
		rules = append(rules, object{
			"if":   keyIs(nameKey, object{"const": entry.Name}),
			"then": settings(schemaOf(reflect.ValueOf(entry.Options()), tags{})),
		})
	}
	schema["type"] = []string{"string", "object"}
	propertiesOf(schema)[nameKey] = object{"anyOf": names}
	schema["allOf"] = append(rules, object{"if": object{"type": "string"}, "then": object{"anyOf": names}})
}

func (r registry) refineProblem(schema object) {
	refineNamed(schema, r.problems, "builtin", func(options object) object {
		return object{"properties": object{"options": options}}
	})
}

func (r registry) refineAlgorithm(schema object) {
	schema["properties"] = object{}
	refineNamed(schema, r.algorithms, "name", func(options object) object {
		propertiesOf(options)["name"] = true
		return options
	})
	if entry, ok := catalog.Find(r.algorithms, r.defaultAlgorithm); ok {
		schema["default"] = entry.Name
		schema["if"] = object{"required": []string{"name"}}
		schema["else"] = schemaOf(reflect.ValueOf(entry.Options()), tags{})
	}
}

// alternativesRules gives the top-level key the schema of the chosen algorithm's option, with slack and by.
func (r registry) alternativesRules() []any {
	var rules []any
	for _, entry := range r.algorithms {
		var option object
		if defaults, field, ok := r.alternativesField(entry.Name); ok {
			option = schemaOf(defaults.FieldByIndex(field.index), field.tags)
		}
		name := object{"const": entry.Name}
		chosen := keyIs("algorithm", object{"anyOf": []any{name, keyIs("name", name)}})
		if entry.Name == r.defaultAlgorithm {
			unnamed := object{"type": "object", "properties": object{"name": name}}
			chosen = object{"properties": object{"algorithm": object{"anyOf": []any{name, unnamed}}}}
		}
		rules = append(rules, object{"if": chosen, "then": object{"properties": object{"alternatives": withGoalKeys(option)}}})
	}
	return rules
}

func keyIs(key string, schema object) object {
	return object{"type": "object", "required": []string{key}, "properties": object{key: schema}}
}

func propertiesOf(schema object) object { return schema["properties"].(object) }

// Text is taken as it is written, so it may look like a number or a boolean.
var scalarTypes = []string{"string", "number", "boolean"}

// schemaOf describes the type of value, with the defaults that value holds.
func schemaOf(value reflect.Value, tags tags) object {
	value = pointee(value)
	t := value.Type()
	schema := object{}
	switch {
	case t == nodeType || t.Kind() == reflect.Interface:
	case decodesItself(t):
		if hasKeys(t) {
			schema = structSchema(value)
			delete(schema, "type")
		} else if !reflect.PointerTo(t).Implements(reflect.TypeFor[yaml.Unmarshaler]()) {
			schema["type"] = scalarTypes
		}
	case t.Kind() == reflect.Struct:
		schema = structSchema(value)
	case t.Kind() == reflect.Map:
		schema = object{"type": "object", "additionalProperties": schemaOf(reflect.Zero(t.Elem()), tags)}
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		schema = object{"type": "array", "items": schemaOf(reflect.Zero(t.Elem()), tags)}
		if t.Kind() == reflect.Array {
			schema["minItems"], schema["maxItems"] = t.Len(), t.Len()
		} else if tags.phrase {
			schema["type"] = append([]string{"array"}, scalarTypes...)
		} else if t.Elem().Kind() == reflect.String {
			schema["type"], schema["pattern"] = []string{"array", "string"}, "^[^ ,]+$"
		}
	default:
		schema = scalarSchema(value, tags)
	}
	if tags.auto > 0 {
		schema["anyOf"] = []object{{"const": "auto"}, {"type": "integer", "minimum": 1, "maximum": tags.auto}}
	}
	if custom, ok := reflect.New(t).Interface().(refiner); ok {
		custom.RefineSchema(schema)
	}
	return schema
}

func structSchema(value reflect.Value) object {
	properties := object{}
	schema := object{"type": "object", "properties": properties, "additionalProperties": false}
	var required []string
	for _, field := range fieldsOf(value.Type()) {
		inner := value.FieldByIndex(field.index)
		property := schemaOf(inner, field.tags)
		property["description"] = field.doc
		if preset := defaultOf(inner, field.tags); preset != nil {
			property["default"] = preset
		}
		properties[field.key] = property
		if field.required {
			required = append(required, field.key)
		}
	}
	if required != nil {
		schema["required"] = required
	}
	return schema
}

func scalarSchema(value reflect.Value, tags tags) object {
	schema := object{}
	switch {
	case value.Type() == durationType:
		return object{"type": "string", "pattern": durationPattern}
	case tags.enum != nil:
		return object{"enum": tags.enum}
	case value.Kind() == reflect.String:
		schema["type"] = scalarTypes
	case value.Kind() == reflect.Bool:
		schema["type"] = "boolean"
	case value.CanFloat():
		schema["type"] = "number"
	case value.CanUint():
		schema["type"], schema["minimum"] = "integer", 0
	default:
		schema["type"] = "integer"
	}
	if tags.min != nil {
		schema["minimum"] = *tags.min
	}
	return schema
}

func (*condition) RefineSchema(schema object) {
	schema["type"] = slices.Concat(scalarTypes, []string{"array", "object"})
	schema["items"] = object{"type": scalarTypes}
	schema["minItems"], schema["minProperties"] = 1, 1
}

func (*constraint) RefineSchema(schema object) {
	schema["anyOf"] = []any{object{"required": []string{"min"}}, object{"required": []string{"max"}}}
}

// wholeVariable is what a variable needs that does not just narrow one of a built-in problem.
func wholeVariable() object {
	required := func(keys ...string) object { return object{"required": keys} }
	var rules []any
	for _, kind := range slices.Sorted(maps.Keys(typeKeys)) {
		refused := object{}
		for _, key := range typedKeys {
			if !slices.Contains(typeKeys[kind], key) {
				refused[key] = false
			}
		}
		then := object{"properties": refused}
		if isNumeric(kind) {
			listed := object{}
			for _, key := range rangeKeys {
				listed[key] = false
			}
			listed["values"] = object{"items": object{"type": "number"}}
			then["if"], then["then"], then["else"] = required("values"), object{"properties": listed}, required("min", "max")
		} else if kind == problems.Choice {
			then["required"] = []string{"values"}
		}
		rules = append(rules, object{"if": keyIs("type", object{"const": kind}), "then": then})
	}
	return object{"required": []string{"type"}, "allOf": rules}
}
