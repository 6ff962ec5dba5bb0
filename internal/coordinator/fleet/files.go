package fleet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

const (
	// fetchesAtOnce is for each node, and well below its limit on streams.
	fetchesAtOnce = 4
	diskPatience  = 10 * time.Second
)

// A fetcher brings files over one connection. It reports a result only when its files are on
// disk, so the node keeps both until both are safe.
type fetcher struct {
	peer   *peer
	client pb.FileServiceClient
	ctx    context.Context
	// hangUp ends ctx and the connection. The node offers its results again on the next.
	hangUp context.CancelFunc
	turns  chan struct{}
	sync.WaitGroup
}

func (p *peer) newFetcher(ctx context.Context, client *grpc.ClientConn, hangUp context.CancelFunc) *fetcher {
	return &fetcher{peer: p, ctx: ctx, client: pb.NewFileServiceClient(client), hangUp: hangUp, turns: make(chan struct{}, fetchesAtOnce)}
}

// checkCollects refuses a node that would leave the run without files, and not say so.
func (p *peer) checkCollects(welcome *pb.Welcome) error {
	if p.fleet.config.Collect && !welcome.GetCollects() {
		return status.Error(codes.FailedPrecondition, "the study has evaluator.collect, but the node's has not; start the node with the same study and release")
	}
	return nil
}

// take starts to fetch the files that the messages offer, and returns the results that have none.
func (f *fetcher) take(messages []*pb.Result, results []work.Result) []work.Result {
	plain := results[:0]
	for i, result := range results {
		if messages[i].GetHasFiles() && f.peer.fleet.config.Files != nil {
			f.Go(func() { f.complete(f.ctx, result) })
		} else {
			plain = append(plain, result)
		}
	}
	return plain
}

func (f *fetcher) complete(ctx context.Context, result work.Result) {
	select {
	case f.turns <- struct{}{}:
		defer func() { <-f.turns }()
	case <-ctx.Done():
		return
	}
	config, node := &f.peer.fleet.config, f.peer.node.Name
	place := config.Files.NewPlace(result.Key)
	err := f.fetch(ctx, result.Key, place)
	for ; isDiskFull(err); err = f.fetch(ctx, result.Key, place) {
		_ = os.RemoveAll(place) // the store needs the room more
		config.Logger.Warn("the disk has no room for the files of an evaluation, which waits on its node; free some space", zap.Uint64("id", result.ID))
		select {
		case <-time.After(diskPatience):
		case <-ctx.Done():
			return
		}
	}
	if err != nil && (ctx.Err() != nil || status.Code(err) == codes.Unavailable) {
		_ = os.RemoveAll(place) // the folder is tidied when the run stops
		f.hangUp()
		return
	}
	if err != nil {
		config.Logger.Warn("an outcome is stored without some of its files", zap.Uint64("id", result.ID), zap.String("node", node),
			zap.String("cause", work.ClipError(status.Convert(err).Message())))
	}
	config.Files.Attach(&result, place)
	f.peer.fleet.emit(work.Finished{Node: node, Results: []work.Result{result}})
}

func isDiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

func (f *fetcher) fetch(ctx context.Context, key work.Key, place string) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := f.client.Fetch(ctx, &pb.FetchRequest{Id: key.ID, Attempt: uint32(key.Attempt)})
	if err != nil {
		return err
	}
	return receiveBundle(stream.Recv, place)
}

// receiveBundle goes on past a file that this system cannot hold, such as one whose name
// differs from another's only by case. It stops at one that no node should offer.
func receiveBundle(next func() (*pb.FetchResponse, error), place string) (err error) {
	bundle, err := collected.NewBundle(place)
	if err != nil {
		return err
	}
	defer bundle.Close()
	var skipped error
	for count := 0; ; count++ {
		head, err := next()
		if errors.Is(err, io.EOF) {
			return skipped
		} else if err != nil {
			return err
		}
		if count > collected.MaxFiles || head.GetSize() > collected.MaxBytes {
			return errors.New("the node offers more than the limits allow")
		}
		content := &io.LimitedReader{R: &chunks{next: next, data: head.GetData()}, N: int64(head.GetSize())}
		err = bundle.Add(collected.File{Name: head.GetName(), Size: content.N}, content)
		if _, fromStream := status.FromError(err); err == nil {
			continue
		} else if fromStream || isDiskFull(err) {
			return err
		}
		skipped = fmt.Errorf("%.300q: %w", head.GetName(), err)
		if _, err := io.Copy(io.Discard, content); err != nil {
			return err
		}
	}
}

// chunks reads the messages of one file.
type chunks struct {
	next func() (*pb.FetchResponse, error)
	data []byte
}

func (c *chunks) Read(buffer []byte) (int, error) {
	if len(c.data) == 0 {
		message, err := c.next()
		if err != nil {
			return 0, err
		}
		if c.data = message.GetData(); len(c.data) == 0 || message.GetName() != "" {
			return 0, status.Error(codes.DataLoss, "the node sent a file shorter than it said")
		}
	}
	n := copy(buffer, c.data)
	c.data = c.data[n:]
	return n, nil
}
