package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// parseText reads one YAML or JSON value. Empty text is null.
func parseText(text string) (*yaml.Node, *Error) {
	if len(text) > maxBytes {
		return nil, &Error{Err: fmt.Errorf("the study is too large: the limit is %d MiB; shorten it", maxBytes>>20)}
	}
	if json.Valid([]byte(text)) {
		return parseJSON(text)
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	tree := &yaml.Node{Kind: yaml.ScalarNode}
	for {
		var next yaml.Node
		switch err := decoder.Decode(&next); {
		case errors.Is(err, io.EOF):
			return tree, nil
		case err != nil:
			return nil, syntaxError(text, err)
		case isNull(next.Content[0]):
		case isNull(tree):
			tree = next.Content[0]
		default:
			return nil, &Error{Line: next.Line, Err: errors.New("a second document starts here; keep one study in a file")}
		}
	}
}

var (
	yamlMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)
	tabIndent   = regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`)
)

func syntaxError(text string, err error) *Error {
	match := yamlMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(match[1])
	cause, remedy := match[2], "check the indentation, brackets and quotes from here on"
	tab := tabIndent.FindStringIndex(text)
	switch {
	case strings.Contains(cause, "exceeded max depth"):
		return &Error{Line: line, Err: errTooDeep}
	case strings.Contains(cause, "escape") || strings.Contains(cause, "hexdecimal"):
		remedy = "write a Windows path with / or in single quotes"
	case strings.Contains(cause, "unknown anchor"):
		remedy = "define the anchor first, or quote text that starts with *"
	case tab != nil && !strings.HasPrefix(strings.TrimSpace(text), "{"):
		line = 1 + strings.Count(text[:tab[0]], "\n")
		cause, remedy = "the line is indented with a tab", "use spaces"
	}
	return &Error{Line: line, Err: fmt.Errorf("not valid YAML or JSON: %s; %s", cause, remedy)}
}

// A jsonReader builds the tree that the YAML parser would. That parser refuses
// some JSON: tabs in places, and the surrogate pairs that Python writes.
type jsonReader struct {
	text                 string
	decoder              *json.Decoder
	offset, line, column int
}

func parseJSON(text string) (*yaml.Node, *Error) {
	r := &jsonReader{text: text, decoder: json.NewDecoder(strings.NewReader(text)), line: 1, column: 1}
	r.decoder.UseNumber()
	tree, err := r.value(0)
	if err != nil {
		return nil, &Error{Line: r.line, Column: r.column, Err: err}
	}
	return tree, nil
}

func (r *jsonReader) value(depth int) (*yaml.Node, error) {
	r.advance()
	if depth > maxDepth {
		return nil, errTooDeep
	}
	token, err := r.decoder.Token()
	if err != nil {
		return nil, err
	}
	node := &yaml.Node{Kind: yaml.ScalarNode, Line: r.line, Column: r.column}
	switch token := token.(type) {
	case json.Delim:
		node.Kind = yaml.SequenceNode
		if token == '{' {
			node.Kind = yaml.MappingNode
		}
		for r.decoder.More() {
			item, err := r.value(depth + 1)
			if err != nil {
				return nil, err
			}
			node.Content = append(node.Content, item)
		}
		_, err = r.decoder.Token()
	case string:
		node.Value, node.Tag, node.Style = token, "!!str", yaml.DoubleQuotedStyle
	case nil:
		node.Value = "null"
	default:
		node.Value = fmt.Sprint(token)
	}
	return node, err
}

// advance moves the position to the start of the next token.
func (r *jsonReader) advance() {
	start := len(r.text) - len(strings.TrimLeft(r.text[r.decoder.InputOffset():], " \t\r\n,:"))
	for _, character := range r.text[r.offset:start] {
		r.column++
		if character == '\n' {
			r.line, r.column = r.line+1, 1
		}
	}
	r.offset = start
}
