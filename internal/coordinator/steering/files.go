package steering

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/text/textfile"
)

// A request is named TIME-ID.COMMAND.request, and its answer likewise.
const (
	requestSuffix   = ".request"
	answerSuffix    = ".answer"
	maxRequestBytes = 64 << 20
)

// requestName keeps the user's own files, which may end alike, from being answered and removed.
var requestName = regexp.MustCompile(`^\d{8}T[\d.]+-\w+\.(\w+)\.request$`)

// commandOf returns the command in the name of a request's file, or "" for any other name.
func commandOf(name string) string {
	if parts := requestName.FindStringSubmatch(name); parts != nil {
		return parts[1]
	}
	return ""
}

// An Answer says what became of a request.
type Answer struct {
	record.Request
	// Changed is false if the run already was as the request would have it.
	Changed bool `json:"changed"`
	// Live says that a coordinator took the request.
	Live bool `json:"live"`
	// Next says what the user has to do for the change to bear fruit.
	Next string `json:"next,omitempty"`
	// Refused and Failed each hold the reason why nothing was changed.
	Refused string `json:"refused,omitempty"`
	Failed  string `json:"failed,omitempty"`
}

// Err returns the answer's [Refusal] or failure, if it has one.
func (a *Answer) Err() error {
	switch {
	case a.Refused != "":
		return Refusal(a.Refused)
	case a.Failed != "":
		return errors.New(a.Failed)
	}
	return nil
}

// Text returns the answer for people.
func (a *Answer) Text() string {
	text := ""
	if a.Result != "" {
		text = human.Line(strings.ToUpper(a.Result[:1])+a.Result[1:]) + ".\n"
	}
	if a.Next != "" {
		text += "Continue with: " + human.Line(a.Next) + "\n"
	}
	return text
}

func (r *Request) name() string {
	return fmt.Sprintf("%s-%s.%s", r.Time.UTC().Format("20060102T150405.000000"), r.ID, r.Command)
}

// Post leaves the request in the run's folder, unless it or its answer is there, and
// returns the answer once there is one. It is called until then.
func (r *Request) Post(dir string) (*Answer, error) {
	// Listing the folder, unlike opening a name, makes NFS forget that a file was absent.
	names, err := listNames(dir)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, r.name())
	switch {
	case slices.Contains(names, r.name()+answerSuffix):
		answer := &Answer{}
		if err := readJSON(path+answerSuffix, answer); err != nil {
			return nil, err
		}
		// In this order, since a refused request without its answer would be judged again.
		if err := os.Remove(path + requestSuffix); err == nil || errors.Is(err, fs.ErrNotExist) {
			_ = os.Remove(path + answerSuffix) // one left behind does no harm
		}
		return answer, nil
	case slices.Contains(names, r.name()+requestSuffix):
		return nil, nil
	}
	if err := writeJSON(path+requestSuffix, r); err != nil {
		return nil, fmt.Errorf("cannot leave the request in %s: %w", dir, err)
	}
	return nil, nil
}

// FileName returns the name of the request's file.
func (r *Request) FileName() string { return r.name() + requestSuffix }

// Withdraw removes a request that nobody can apply.
func (r *Request) Withdraw(dir string) { _ = os.Remove(filepath.Join(dir, r.FileName())) }

// Serve answers the requests that wait in the folder, oldest first. Those among done
// took effect before a kill, and get only their answer.
func Serve(dir string, done []record.Request, live bool, apply func(*Request) (*Change, error)) error {
	names, err := listNames(dir)
	for _, name := range names {
		stem := strings.TrimSuffix(name, requestSuffix)
		if commandOf(name) == "" || slices.Contains(names, stem+answerSuffix) {
			continue
		}
		answer := answerTo(filepath.Join(dir, name), done, apply)
		answer.Live = live
		if unwritten := writeJSON(filepath.Join(dir, stem+answerSuffix), answer); unwritten != nil {
			err = errors.Join(err, fmt.Errorf("cannot answer the request %s: %w", name, unwritten))
			continue
		}
		_ = os.Remove(filepath.Join(dir, name)) // its answer keeps it from being read again
	}
	return err
}

func answerTo(path string, done []record.Request, apply func(*Request) (*Change, error)) *Answer {
	request := &Request{}
	if err := readJSON(path, request); err != nil {
		return &Answer{Failed: err.Error()}
	}
	if at := slices.IndexFunc(done, func(r record.Request) bool { return r.ID == request.ID }); at >= 0 {
		return &Answer{Request: done[at], Changed: true}
	}
	change, err := apply(request)
	if refusal, ok := errors.AsType[Refusal](err); ok {
		return &Answer{Request: request.Request, Refused: string(refusal)}
	} else if err != nil {
		return &Answer{Request: request.Request, Failed: err.Error()}
	}
	return &Answer{Request: change.Request, Changed: !change.Empty(), Next: change.Next}
}

// DropStops removes the requests to stop that an earlier coordinator never read, so
// that they do not end the next one. A command that still waits posts its own again.
func DropStops(dir string) {
	names, _ := listNames(dir) // Serve reports that
	for _, name := range names {
		if commandOf(name) == Stop {
			_ = os.Remove(filepath.Join(dir, name))
		}
	}
}

func listNames(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		if entry.Type().IsRegular() {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

func readJSON(path string, value any) error {
	text, err := textfile.Read(path, maxRequestBytes)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(value); err != nil {
		return fmt.Errorf("%s cannot be read (%w); steer a run with the release that runs it", path, err)
	}
	return nil
}

func writeJSON(path string, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	if len(text) > maxRequestBytes {
		return refuse("it has more than %d MiB, which is the limit; give it in parts", maxRequestBytes>>20)
	}
	return textfile.Replace(path, bytes.NewReader(text))
}
