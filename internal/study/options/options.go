// Package options ties a fault in a setting to the key that holds it, so that
// the study reader can name the line.
//
// Algorithms and built-in problems declare their settings as a struct whose
// fields carry these tags:
//
//	yaml:"key"     the key in a study
//	doc:"text"     one sentence, for `list` and the JSON Schema
//	enum:"a,b"     the allowed values of a string
//	path:"true"    a file name, which the study reader makes absolute
//	phrase:"true"  a list of texts, of which one may leave out the brackets even if it has spaces
//	min:"1"        the least allowed number
//	auto:"9"       for the JSON Schema: a type that reads "auto" or a count up to this
//	required:"true" a key that must be given wherever its struct is
package options

import (
	"errors"
	"fmt"
)

// An Error is a fault in the setting at Path: keys and list indices joined by
// dots, relative to whatever was being checked.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string {
	if e.Path == "" {
		return e.Err.Error()
	}
	return e.Path + ": " + e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

// Errorf makes an [Error] for the setting at path.
func Errorf(path, format string, args ...any) error {
	return &Error{Path: path, Err: fmt.Errorf(format, args...)}
}

// Within places err under the key prefix. A nil error stays nil.
func Within(prefix string, err error) error {
	if err == nil {
		return nil
	}
	inner, ok := errors.AsType[*Error](err)
	if !ok {
		return &Error{Path: prefix, Err: err}
	}
	if inner.Path != "" {
		prefix += "." + inner.Path
	}
	return &Error{Path: prefix, Err: inner.Err}
}
