package study

import (
	"encoding"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/text/human"
)

// decodeInto sets what pointer points at. A nil node leaves it as it is.
func (d *document) decodeInto(pointer any, node *yaml.Node, key string) error {
	if node == nil {
		return nil
	}
	return d.decode(reflect.ValueOf(pointer).Elem(), node, key, tags{})
}

func (d *document) decode(target reflect.Value, node *yaml.Node, key string, tags tags) error {
	switch kind := target.Kind(); {
	case target.Type() == nodeType:
		target.Set(reflect.ValueOf(*node))
		return nil
	case decodesItself(target.Type()):
		return d.decodeCustom(target, node, key, tags)
	case kind == reflect.Pointer:
		// The default may be shared, so it is copied and not changed.
		fresh := reflect.New(target.Type().Elem())
		if !target.IsNil() {
			fresh.Elem().Set(target.Elem())
		}
		target.Set(fresh)
		return d.decode(fresh.Elem(), node, key, tags)
	case kind == reflect.Interface:
		return d.locate(node, key, plainError(node.Decode(target.Addr().Interface())))
	case kind == reflect.Struct:
		return d.decodeStruct(target, node, key)
	case kind == reflect.Map:
		return d.decodeMap(target, node, key, tags)
	case kind == reflect.Slice || kind == reflect.Array:
		return d.decodeList(target, node, key, tags)
	case node.Kind != yaml.ScalarNode:
		return d.mismatch(node, key, describeType(target.Type()))
	}
	if tags.path {
		if err := d.resolvePath(node, key); err != nil {
			return err
		}
	}
	return d.locate(node, key, setScalar(target, node.Value, tags))
}

// decodeStruct sets the fields that node names, and skips the keys read elsewhere.
func (d *document) decodeStruct(target reflect.Value, node *yaml.Node, key string, elsewhere ...string) error {
	fields := fieldsOf(target.Type())
	valid := slices.Clone(elsewhere)
	for _, field := range fields {
		valid = append(valid, field.key)
	}
	if node != nil && target.Type() == reflect.TypeFor[constraint]() && strings.ContainsAny(node.Value, "<=>") {
		return d.mismatch(node, key, "a name and limits, such as {name: stress, max: 250}, or list a condition on the variables under rules")
	}
	if node != nil && node.Kind != yaml.MappingNode {
		return d.mismatch(node, key, "keys with values, from: "+strings.Join(valid, ", "))
	}
	for name, value := range pairs(node) {
		if !slices.Contains(valid, name.Value) {
			return d.errorf(name, key, "unknown key %s; %s", quote(name.Value), keyRemedy(target.Type(), name.Value, value, valid))
		}
		if field, ok := findField(target.Type(), name.Value); ok && !isNull(value) {
			if err := d.decode(target.FieldByIndex(field.index), value, join(key, field.key), field.tags); err != nil {
				return err
			}
		}
	}
	for _, field := range fields {
		if field.required && node != nil && child(node, field.key) == nil {
			remedy := "add it"
			if field.tags.enum != nil {
				remedy = "give one of: " + strings.Join(field.tags.enum, ", ")
			}
			return d.errorf(node, key, "the key %q is missing; %s", field.key, remedy)
		}
	}
	return nil
}

var digits = regexp.MustCompile(`^\d+(e[-+]?\d+)?$`)

func keyRemedy(t reflect.Type, wrong string, value *yaml.Node, valid []string) string {
	for _, field := range fieldsOf(t) {
		if inner := t.FieldByIndex(field.index).Type; hasKeys(inner) {
			if _, ok := findField(inner, wrong); ok {
				return fmt.Sprintf("it belongs under %q", field.key)
			}
		}
	}
	switch {
	case isNull(value) && digits.MatchString(wrong):
		return "a comma ends a value, so write numbers as 0.5 and 5000"
	case isNull(value) && strings.ContainsAny(wrong, ":="):
		return "write a colon and a space between a key and its value"
	}
	return human.Remedy(wrong, valid)
}

func (d *document) decodeMap(target reflect.Value, node *yaml.Node, key string, tags tags) error {
	if node.Kind != yaml.MappingNode {
		return d.mismatch(node, key, "keys with values, such as {name: value}")
	}
	decoded := reflect.MakeMap(target.Type())
	for name, value := range target.Seq2() {
		decoded.SetMapIndex(name, value)
	}
	for nameNode, valueNode := range pairs(node) {
		name, value := reflect.New(target.Type().Key()), reflect.New(target.Type().Elem()).Elem()
		if err := d.decodeInto(name.Interface(), nameNode, key); err != nil {
			return err
		}
		if err := d.decode(value, valueNode, join(key, nameNode.Value), tags); err != nil {
			return err
		}
		decoded.SetMapIndex(name.Elem(), value)
	}
	target.Set(decoded)
	return nil
}

func (d *document) decodeList(target reflect.Value, node *yaml.Node, key string, tags tags) error {
	items := node.Content
	if node.Kind == yaml.ScalarNode && target.Type().Elem().Kind() == reflect.String {
		// One word can only mean a list of one. Several could be one item or many.
		words := strings.FieldsFunc(node.Value, func(r rune) bool { return r == ' ' || r == ',' })
		if len(words) != 1 && (!tags.phrase || len(words) == 0) {
			return d.mismatch(node, key, "a list in brackets, such as "+quote("["+strings.Join(words, ", ")+"]"))
		}
		items = []*yaml.Node{node}
	} else if node.Kind != yaml.SequenceNode {
		return d.mismatch(node, key, `a list, in brackets or with "- " before each item`)
	}
	if target.Kind() == reflect.Slice {
		target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	} else if len(items) != target.Len() {
		return d.errorf(node, key, "the list has %d items; give %d", len(items), target.Len())
	}
	for i, item := range items {
		if isNull(item) && item.Value == "" {
			return d.errorf(item, element(key, i), "the item is empty; fill it in or remove it")
		}
		if err := d.decode(target.Index(i), item, element(key, i), tags); err != nil {
			return err
		}
	}
	return nil
}

// decodeCustom hands node to the type's own method. Tagged fields are decoded
// first, so that their keys are checked and their paths are absolute.
func (d *document) decodeCustom(target reflect.Value, node *yaml.Node, key string, tags tags) error {
	keyed := node.Kind == yaml.MappingNode && hasKeys(target.Type())
	var err error
	if keyed {
		err = d.decodeStruct(target, node, key)
	} else if tags.path && node.Kind == yaml.ScalarNode {
		err = d.resolvePath(node, key)
	}
	if err != nil {
		return err
	}
	switch custom := target.Addr().Interface().(type) {
	case yaml.Unmarshaler:
		err = custom.UnmarshalYAML(node)
	case encoding.TextUnmarshaler:
		if node.Kind == yaml.ScalarNode {
			err = custom.UnmarshalText([]byte(node.Value))
		} else if !keyed {
			err = d.mismatch(node, key, "a single value")
		}
	}
	return d.locate(node, key, plainError(err))
}

// plainError removes the line that the YAML library puts in its messages.
func plainError(err error) error {
	if mismatch, ok := errors.AsType[*yaml.TypeError](err); ok && len(mismatch.Errors) > 0 {
		return errors.New(yamlMessage.FindStringSubmatch(mismatch.Errors[0])[2])
	}
	return err
}

// resolvePath makes the path in node absolute, also in the override that gave it.
func (d *document) resolvePath(node *yaml.Node, key string) error {
	if node.Value == "" {
		return nil
	}
	origin := d.origins[node]
	path, err := node.Value, error(nil)
	switch {
	case filepath.IsAbs(path):
	case strings.HasPrefix(path, "~/"):
		path, err = os.UserHomeDir()
		path = filepath.Join(path, node.Value[2:])
	case origin != nil:
		path, err = filepath.Abs(path)
	default:
		path = filepath.Join(d.dir, path)
	}
	if err != nil {
		return d.errorAt(node, key, fmt.Errorf("%w; give an absolute path", err))
	}
	if origin != nil && path != node.Value {
		origin.node.Value, origin.node.Tag, origin.override.rewritten = path, "!!str", true
	}
	node.Value, node.Tag = path, "!!str"
	d.files = append(d.files, namedFile{key, node})
	return nil
}
