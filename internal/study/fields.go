package study

import (
	"encoding"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"go.yaml.in/yaml/v3"
)

// A field is a key of a struct of settings.
type field struct {
	key, doc string
	index    []int
	required bool
	tags     tags
}

// tags restrict a value. On a list, map or pointer they apply to what it holds.
type tags struct {
	enum []string
	path bool
	// phrase says that a text in place of a list is one item, whatever it holds.
	phrase bool
	min    *float64
	// auto, above 0, is the greatest count of a setting that may also be "auto".
	auto int
}

var (
	durationType = reflect.TypeFor[time.Duration]()
	nodeType     = reflect.TypeFor[yaml.Node]()
)

// A study may have thousands of variables, all of one type.
var fieldCache sync.Map

// fieldsOf lists the tagged fields of a struct, with those of inlined structs.
func fieldsOf(t reflect.Type) []field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]field)
	}
	var fields []field
	for declared := range t.Fields() {
		key, flags, _ := strings.Cut(declared.Tag.Get("yaml"), ",")
		switch {
		case key == "" && declared.Type.Kind() == reflect.Struct && (declared.Anonymous || strings.Contains(flags, "inline")):
			for _, inner := range fieldsOf(declared.Type) {
				inner.index = slices.Concat(declared.Index, inner.index)
				fields = append(fields, inner)
			}
		case key != "" && key != "-" && declared.IsExported():
			fields = append(fields, field{
				key: key, doc: declared.Tag.Get("doc"), index: declared.Index,
				required: declared.Tag.Get("required") == "true", tags: parseTags(declared.Tag),
			})
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

func parseTags(tag reflect.StructTag) tags {
	parsed := tags{path: tag.Get("path") == "true", phrase: tag.Get("phrase") == "true"}
	if enum := tag.Get("enum"); enum != "" {
		parsed.enum = strings.Split(enum, ",")
	}
	if least, err := strconv.ParseFloat(tag.Get("min"), 64); err == nil {
		parsed.min = &least
	}
	parsed.auto, _ = strconv.Atoi(tag.Get("auto"))
	return parsed
}

func findField(t reflect.Type, key string) (field, bool) {
	for _, candidate := range fieldsOf(t) {
		if candidate.key == key {
			return candidate, true
		}
	}
	return field{}, false
}

// hasKeys reports whether t is a struct of settings.
func hasKeys(t reflect.Type) bool { return t.Kind() == reflect.Struct && len(fieldsOf(t)) > 0 }

// decodesItself reports whether t has its own UnmarshalYAML or UnmarshalText.
func decodesItself(t reflect.Type) bool {
	pointer := reflect.PointerTo(t)
	return pointer.Implements(reflect.TypeFor[yaml.Unmarshaler]()) || pointer.Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}
