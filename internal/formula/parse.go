package formula

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/builtin"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

const (
	maxTextBytes = 64 << 10
	maxNodes     = 20_000
)

// comments matches text in quotes, to pass over it, or what would start a comment.
var comments = regexp.MustCompile("`[^`]*`" + `|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|/[/*]`)

func parse(text string) (ast.Node, *Error) {
	switch {
	case strings.TrimSpace(text) == "":
		return nil, &Error{Message: "the formula is empty; write one, such as a + 2 * b"}
	case len(text) > maxTextBytes:
		return nil, &Error{Message: fmt.Sprintf("the formula has more than %d bytes; use arrays, or split it into derived values", maxTextBytes)}
	}
	// Python's a // b would otherwise be read as a and a comment.
	for _, match := range comments.FindAllStringIndex(text, -1) {
		if text[match[0]] == '/' {
			return nil, &Error{Offset: utf8.RuneCountInString(text[:match[0]]),
				Message: "a formula has no comments and no //; for whole division write floor(a / b)"}
		}
	}
	// Only the library's grammar is wanted, so its functions are read as plain calls.
	config := conf.CreateNew()
	for name := range builtin.Index {
		config.Functions[name] = &builtin.Function{Name: name}
	}
	config.MaxNodes, config.DisableIfOperator = maxNodes, !strings.Contains(text, "{")
	tree, err := parser.ParseWithConfig(text, config)
	if err == nil {
		return tree.Node, nil
	}
	fault, ok := errors.AsType[*file.Error](err)
	if !ok {
		return nil, &Error{Message: err.Error()}
	}
	return nil, &Error{Offset: max(0, fault.From), Message: reword(fault.Message)}
}

var unexpectedToken = regexp.MustCompile(`^unexpected token \w+\((".*")\)$`)

func reword(message string) string {
	token := unexpectedToken.FindStringSubmatch(message)
	switch {
	case strings.Contains(message, "exceeds maximum"):
		return "the formula is too long or too deeply nested; use arrays, or split it into derived values"
	case strings.HasSuffix(message, "EOF"):
		return "the formula ends too soon; add the missing value or closing bracket"
	case token == nil:
		return fmt.Sprintf("%.100s; write products as 2 * a, and odd names in `backquotes`", message)
	case token[1] == `"="`:
		return "to compare, write ==, <= or >="
	case token[1] == `"if"` || token[1] == `"then"`:
		return "write if(condition, value if true, value if false)"
	}
	return fmt.Sprintf("%.60s is not expected here; check the operators and brackets, and put odd names in `backquotes`", token[1])
}
