package node

import (
	"cmp"
	"crypto/rand"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

const chunkBytes = 256 << 10

// A spool holds the collected files of a node's attempts for as long as the desk holds their results.
type spool struct {
	pb.UnimplementedFileServiceServer
	desk *desk
	// root is empty if the node collects nothing.
	root    string
	unguard func()
	serial  atomic.Uint64
}

func newSpool(config *Config, d *desk) *spool {
	s := &spool{desk: d}
	if config.Collect {
		s.root = filepath.Join(cmp.Or(config.WorkDir, os.TempDir()), "manyfront-files-"+rand.Text())
		_ = os.MkdirAll(filepath.Dir(s.root), 0o755) // if these fail, the model says so
		_ = os.Mkdir(s.root, 0o700)
		s.unguard = process.RemoveAtExit(s.root)
	}
	return s
}

func (s *spool) close() {
	if s.root != "" {
		_ = os.RemoveAll(s.root)
		s.unguard()
	}
}

// assign gives each task a place of its own, since runs share their keys.
func (s *spool) assign(tasks []work.Task) {
	if s.root == "" {
		return
	}
	for i := range tasks {
		if tasks[i].ID < work.ProbeIDs {
			tasks[i].Files = filepath.Join(s.root, strconv.FormatUint(s.serial.Add(1), 10))
		}
	}
}

// offer leaves a place only to the results that have files there.
func (s *spool) offer(results []work.Result) {
	if s.root == "" {
		return
	}
	for i := range results {
		if _, err := os.Stat(results[i].Files); err != nil {
			results[i].Files = ""
		}
	}
}

// letGo leaves a result's files to the next sweep, since the lock is held.
func (d *desk) letGo(result work.Result) {
	if result.Files != "" {
		d.unwanted = append(d.unwanted, result.Files)
	}
}

// sweep removes the files of the results that the desk has let go.
func (d *desk) sweep() {
	d.mu.Lock()
	places := d.unwanted
	d.unwanted = nil
	d.mu.Unlock()
	for _, place := range places {
		_ = os.RemoveAll(place) // the spool tries again as it closes
	}
}

// filesOf returns the place of a finished attempt of the run that is served.
func (d *desk) filesOf(key work.Key) (place string, connected bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.session == nil || d.closed {
		return "", false
	}
	return d.session.run.finished[key].Files, true
}

// Fetch sends the files of an attempt. The request names no path.
func (s *spool) Fetch(request *pb.FetchRequest, stream pb.FileService_FetchServer) error {
	key, err := wire.DecodeKey(request.GetId(), request.GetAttempt())
	if err != nil {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	place, connected := s.desk.filesOf(key)
	if !connected {
		return status.Error(codes.Unavailable, "the node serves no run just now")
	}
	var files []collected.File
	if place != "" {
		files = collected.List(place)
	}
	if files == nil {
		return status.Error(codes.NotFound, "the node no longer has them")
	}
	for _, file := range files {
		if err := sendFile(stream, place, file); err != nil {
			return err
		}
	}
	return nil
}

func sendFile(stream pb.FileService_FetchServer, place string, file collected.File) error {
	source, err := collected.Open(place, file.Name)
	if err != nil {
		return status.Errorf(codes.DataLoss, "the node cannot read %q: %v", file.Name, err)
	}
	defer source.Close()
	message := &pb.FetchResponse{Name: file.Name, Size: uint64(file.Size)}
	for left := file.Size; ; message = (&pb.FetchResponse{}) {
		message.Data = make([]byte, min(left, chunkBytes))
		if _, err := io.ReadFull(source, message.Data); err != nil {
			return status.Errorf(codes.DataLoss, "the node cannot read %q: %v", file.Name, err)
		}
		left -= int64(len(message.Data))
		if err := stream.Send(message); err != nil || left == 0 {
			return err
		}
	}
}
