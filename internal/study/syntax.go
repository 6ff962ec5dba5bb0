package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"sort"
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
	documents, err := parseYAML(text)
	switch {
	case err != nil:
		return nil, syntaxError(text, err)
	case len(documents) == 0:
		return &yaml.Node{Kind: yaml.ScalarNode}, nil
	case len(documents) > 1:
		return nil, &Error{Line: documents[1].Line, Err: errors.New("a second document starts here; keep one study in a file")}
	}
	return documents[0].Content[0], nil
}

// parseYAML returns the documents that are not empty, up to the second.
func parseYAML(text string) ([]*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var documents []*yaml.Node
	for len(documents) < 2 {
		next := new(yaml.Node)
		if err := decoder.Decode(next); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if !isNull(next.Content[0]) {
			documents = append(documents, next)
		}
	}
	return documents, nil
}

var (
	yamlMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)
	jsonStart   = regexp.MustCompile(`^\s*\{\s*"`)
	// pasted matches what comes along when a study is copied from a page or from code.
	pasted    = regexp.MustCompile("^```|^ *//|\u00a0")
	tabIndent = regexp.MustCompile(`^[ -]*\t`)
)

func syntaxError(text string, err error) *Error {
	cause := yamlMessage.FindStringSubmatch(err.Error())[2]
	if strings.Contains(cause, "exceeded max depth") {
		return &Error{Err: errTooDeep}
	}
	if jsonStart.MatchString(text) {
		if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok {
			line := 1 + strings.Count(text[:max(0, fault.Offset-1)], "\n")
			return &Error{Line: line, Err: fmt.Errorf("not valid JSON: %w; check the commas, brackets and quotes", fault)}
		}
	}
	lines := slices.Collect(strings.Lines(text))
	line := faultyLine(lines, len(text), err)
	remedy := "check the indentation, brackets and quotes"
	switch {
	case strings.Contains(cause, "escape") || strings.Contains(cause, "hexdecimal"):
		remedy = "write a Windows path with / or in single quotes"
	case strings.Contains(cause, "unknown anchor"):
		remedy = "define the anchor first, or quote text that starts with *"
	case line > 0 && line <= len(lines) && tabIndent.MatchString(lines[line-1]):
		cause, remedy = "the line is indented with a tab", "use spaces"
	default:
		// Such a line is often noticed only at the next one, and a comment many lines later.
		for number := min(line, len(lines)); number > 0; number-- {
			if found := pasted.FindString(lines[number-1]); found != "" && (number > line-2 || strings.HasSuffix(found, "//")) {
				line, cause = number, "the line holds "+strconv.Quote(found)
				remedy = "use plain spaces, start comments with #, and leave out Markdown fences"
			}
		}
	}
	return &Error{Line: line, Err: fmt.Errorf("not valid YAML: %s; %s", cause, remedy)}
}

// faultyLine finds the first line up to which the text gives the same error.
// The parser's own number is often that of the enclosing block, less one.
func faultyLine(lines []string, size int, err error) int {
	const maxSearched = 128 << 10
	if size > maxSearched {
		line, _ := strconv.Atoi(yamlMessage.FindStringSubmatch(err.Error())[1])
		return line
	}
	return sort.Search(len(lines), func(count int) bool {
		_, again := parseYAML(strings.Join(lines[:count], ""))
		return again != nil && again.Error() == err.Error()
	})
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
