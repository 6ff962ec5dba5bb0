package study

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"
)

// A Setting describes one option of an algorithm or a problem.
type Setting struct {
	// Key has dots where options nest.
	Key string
	// Default is as a study would write it, or empty where there is none.
	Default string
	Doc     string
}

// Settings lists the options of a struct that holds their defaults.
func Settings(options any) []Setting { return settingsOf(pointee(reflect.ValueOf(options)), "") }

func settingsOf(value reflect.Value, prefix string) []Setting {
	var settings []Setting
	for _, field := range fieldsOf(value.Type()) {
		inner := value.FieldByIndex(field.index)
		setting := Setting{Key: join(prefix, field.key), Default: flowText(defaultOf(inner, field.tags)), Doc: field.doc}
		if field.tags.enum != nil {
			setting.Doc += " One of: " + strings.Join(field.tags.enum, ", ") + "."
		}
		settings = append(settings, setting)
		if inner = pointee(inner); hasKeys(inner.Type()) {
			settings = append(settings, settingsOf(inner, setting.Key)...)
		}
	}
	return settings
}

// pointee follows pointers, giving a zero value for a nil one.
func pointee(value reflect.Value) reflect.Value {
	for value.Kind() == reflect.Pointer {
		if value.IsNil() {
			value = reflect.New(value.Type().Elem())
		}
		value = value.Elem()
	}
	return value
}

// defaultOf gives a default as plain data, or nil where it stands for "not set".
func defaultOf(value reflect.Value, tags tags) any {
	if value.Kind() == reflect.Pointer && value.IsNil() {
		return nil
	}
	value = pointee(value)
	t := value.Type()
	pointer := reflect.New(t)
	pointer.Elem().Set(value)
	switch custom := pointer.Interface().(type) {
	case *time.Duration:
		if *custom == 0 {
			return nil
		}
	case yaml.Marshaler, encoding.TextMarshaler:
	case fmt.Stringer:
		if decodesItself(t) {
			return custom.String()
		}
	default:
		showsZero := t.Kind() == reflect.Bool || (value.CanInt() || value.CanUint() || value.CanFloat()) &&
			!decodesItself(t) && (tags.min == nil || *tags.min <= 0)
		if t.Kind() == reflect.Struct || value.IsZero() && !showsZero {
			return nil
		}
	}
	var node yaml.Node
	var plain any
	if node.Encode(pointer.Interface()) != nil || node.Decode(&plain) != nil {
		return nil
	}
	// JSON has no infinity.
	if _, err := json.Marshal(plain); err != nil {
		return nil
	}
	return plain
}

func flowText(plain any) string {
	if text, ok := plain.(string); ok || plain == nil {
		return text
	}
	var node yaml.Node
	if node.Encode(plain) != nil {
		return ""
	}
	node.Style = yaml.FlowStyle
	text, err := yaml.Marshal(&node)
	if err != nil {
		return ""
	}
	return strings.TrimSpace(string(text))
}
