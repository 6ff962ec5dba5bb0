package fleet

import (
	"fmt"
	"io"
	"path/filepath"
	"testing"

	"github.com/manyfront/manyfront/internal/run/collected"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

func receiveInto(t *testing.T, messages ...*pb.FetchResponse) (kept string, err error) {
	top := t.TempDir()
	err = receiveBundle(func() (*pb.FetchResponse, error) {
		if len(messages) == 0 {
			return nil, io.EOF
		}
		next := messages[0]
		messages = messages[1:]
		return next, nil
	}, filepath.Join(top, "run", "in"))
	return fmt.Sprint(collected.List(top)), err
}

func whole(name string) *pb.FetchResponse {
	return &pb.FetchResponse{Name: name, Size: 1, Data: []byte("x")}
}

func TestANameFromTheWireStaysInItsFolder(t *testing.T) {
	for _, name := range []string{"../out", "a/../../out", "", ".", `..\out`, "a//b", "a\x00", "first", "first/below"} {
		kept, err := receiveInto(t, whole("first"), whole(name), whole("sub/last"))
		if err == nil || kept != "[{run/in/first 1} {run/in/sub/last 1}]" {
			t.Errorf("%q left %s, with the error %v", name, kept, err)
		}
	}
	if kept, err := receiveInto(t, whole(filepath.Join(t.TempDir(), "absolute"))); err == nil || kept != "[]" {
		t.Errorf("an absolute name left %s, with the error %v", kept, err)
	}
}

func TestOnlyWholeFilesWithinTheLimitsAreKept(t *testing.T) {
	start, more := &pb.FetchResponse{Name: "a", Size: 3, Data: []byte("x")}, &pb.FetchResponse{Data: []byte("yz")}
	if kept, err := receiveInto(t, start, more, &pb.FetchResponse{Name: "empty"}); err != nil || kept != "[{run/in/a 3} {run/in/empty 0}]" {
		t.Errorf("got %s and %v", kept, err)
	}
	for _, messages := range [][]*pb.FetchResponse{{start}, {start, whole("b"), more}, {{Name: "a", Size: collected.MaxBytes + 1}}, {{Name: "a", Size: 1 << 63}}} {
		if kept, err := receiveInto(t, messages...); err == nil || kept != "[]" {
			t.Errorf("%v left %s, with the error %v", messages, kept, err)
		}
	}
}
