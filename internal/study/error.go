package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/study/options"
)

// An Error is a fault in a study, with as much of its place as is known.
type Error struct {
	File string
	// Line and Column count from 1, and are 0 where unknown.
	Line, Column int
	// Override is the key of the override that gave the value. File is then empty.
	Override string
	// Key is the faulty setting, such as variables[2].min.
	Key string
	Err error
}

func (e *Error) Error() string {
	place := e.File
	for _, number := range []int{e.Line, e.Column} {
		if number > 0 {
			place += ":" + strconv.Itoa(number)
		}
	}
	key := e.Key
	if e.Override != "" {
		place = "--set " + e.Override
		if key == e.Override {
			key = ""
		}
	}
	parts := slices.DeleteFunc([]string{place, key}, func(part string) bool { return part == "" })
	for i, part := range parts {
		if strings.ContainsFunc(part, unicode.IsControl) {
			parts[i] = strconv.Quote(part)
		}
	}
	return strings.Join(append(parts, e.Err.Error()), ": ")
}

func (e *Error) Unwrap() error { return e.Err }

// Locate turns err into an [*Error]. An [options.Error] gives the key, counted
// from the top of the study. A nil error stays nil.
func (s *Study) Locate(err error) error {
	if s.Program != nil {
		return err
	}
	_, located := errors.AsType[*Error](err)
	if fault, ok := errors.AsType[*options.Error](err); ok && !located {
		parts := strings.SplitN(fault.Path, ".", 3)
		if place, moved := s.places[strings.Join(parts[:min(len(parts), 2)], ".")]; moved {
			err = &options.Error{Path: strings.Join(append([]string{place}, parts[2:]...), "."), Err: fault.Err}
		}
	}
	return s.document.locate(s.document.root, "", err)
}

// locate follows the path of an [options.Error] down from node, which has the
// given key, as far as the document goes.
func (d *document) locate(node *yaml.Node, key string, err error) error {
	if _, located := errors.AsType[*Error](err); located || err == nil {
		return err
	}
	path := ""
	if fault, ok := errors.AsType[*options.Error](err); ok {
		path, err = fault.Path, fault.Err
	}
	place, parent := node, d.root
	for path != "" {
		index, rest := step(node, path)
		if index < 0 {
			key = join(key, path)
			break
		}
		parent, node, path = node, node.Content[index], rest
		place = node
		if parent.Kind == yaml.SequenceNode {
			key = element(key, index)
			continue
		}
		key = join(key, parent.Content[index-1].Value)
		if node.Kind != yaml.ScalarNode && d.origins[node] == nil {
			place = parent.Content[index-1]
		}
	}
	if parent != d.root && d.origins[place] == nil {
		err = d.blameSibling(parent, err)
	}
	return d.errorAt(d.withinFormula(place, err), key, err)
}

// blameSibling mentions an override beside the faulty value, which may be the
// true cause, as when it lowers a max below the file's min.
func (d *document) blameSibling(parent *yaml.Node, err error) error {
	for _, value := range pairs(parent) {
		if origin := d.origins[value]; origin != nil {
			return fmt.Errorf("%w (with --set %s)", err, origin.override.key)
		}
	}
	return err
}

func (d *document) errorAt(node *yaml.Node, key string, err error) error {
	if origin := d.origins[node]; origin != nil {
		return &Error{Override: origin.override.key, Key: key, Err: err}
	}
	if node == d.root {
		return &Error{File: d.name, Key: key, Err: err}
	}
	return &Error{File: d.name, Line: node.Line, Column: node.Column, Key: key, Err: err}
}

func (d *document) errorf(node *yaml.Node, key, format string, args ...any) error {
	return d.errorAt(node, key, fmt.Errorf(format, args...))
}

func (d *document) mismatch(node *yaml.Node, key, want string) error {
	found := quote(node.Value)
	switch node.Kind {
	case yaml.MappingNode:
		found = "keys with values"
	case yaml.SequenceNode:
		found = "a list"
	}
	return d.errorf(node, key, "found %s; give %s", found, want)
}

// displayName shortens the path of a study that lies under the working directory.
func displayName(source Source) string {
	if source.Path == "" && source.Text != "" {
		return "study"
	}
	if dir, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(dir, source.Path); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return source.Path
}

// quote makes the user's text safe to print, and short.
func quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

func join(key, name string) string {
	if key == "" {
		return name
	}
	return key + "." + name
}

func element(key string, index int) string { return key + "[" + strconv.Itoa(index) + "]" }
