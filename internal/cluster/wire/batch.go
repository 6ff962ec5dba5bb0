package wire

import (
	"slices"

	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// A batch closes at batchBytes, far below gRPC's default limit of 4 MiB. The
// sizes of its parts are upper bounds.
const (
	batchBytes  = 1 << 20
	keyBytes    = 16
	recordBytes = 64
	valueBytes  = 8
)

// PackOrders turns orders into few messages of bounded size, which have the same
// effect as the orders one by one.
func PackOrders(orders []work.Order) []*pb.EvaluateRequest {
	var p orderPacker
	for i, order := range orders {
		// Within a message, releases and the recall come before the tasks.
		if (order.Recall && len(p.tasks) > 0) || slices.ContainsFunc(order.Release, p.hasTask) {
			p.flush()
		}
		for _, key := range order.Release {
			p.reserve(keyBytes)
			p.release = append(p.release, key)
		}
		if order.Recall {
			p.reserve(keyBytes)
			p.recall = true
		}
		for _, task := range order.Tasks {
			p.reserve(recordBytes + valueBytes*len(task.Point))
			p.tasks = append(p.tasks, EncodeTask(task))
			if i < len(orders)-1 {
				p.remember(task.Key)
			}
		}
		if order.Audit {
			p.flush()
			p.messages = append(p.messages, &pb.EvaluateRequest{Node: &pb.NodeOrder{Audit: true}})
		}
	}
	p.flush()
	return p.messages
}

type orderPacker struct {
	messages []*pb.EvaluateRequest

	release []work.Key
	recall  bool
	tasks   []*pb.Task
	keys    map[work.Key]bool
	bytes   int
}

func (p *orderPacker) hasTask(key work.Key) bool { return p.keys[key] }

func (p *orderPacker) remember(key work.Key) {
	if p.keys == nil {
		p.keys = map[work.Key]bool{}
	}
	p.keys[key] = true
}

func (p *orderPacker) reserve(bytes int) {
	if p.bytes+bytes > batchBytes {
		p.flush()
	}
	p.bytes += bytes
}

func (p *orderPacker) flush() {
	if p.bytes == 0 {
		return
	}
	message := &pb.EvaluateRequest{Tasks: p.tasks, Node: &pb.NodeOrder{Release: EncodeKeys(p.release), Recall: p.recall}}
	*p = orderPacker{messages: append(p.messages, message)}
}

// PackReport turns what a node has to say into messages of bounded size.
func PackReport(results []work.Result, returned []work.Key, draining bool) []*pb.EvaluateResponse {
	var messages []*pb.EvaluateResponse
	// Draining goes first, so that what is handed back does not come here again.
	if draining {
		messages = append(messages, &pb.EvaluateResponse{Node: &pb.NodeReport{Draining: true}})
	}
	bytes := batchBytes
	for _, result := range results {
		size := recordBytes + len(result.Error) + keyBytes*len(result.Retracted) + valueBytes*(len(result.Outcome.Objectives)+len(result.Outcome.Constraints))
		for name := range result.Outcome.Outputs {
			size += keyBytes + len(name) + valueBytes
		}
		if bytes += size; bytes > batchBytes {
			messages, bytes = append(messages, &pb.EvaluateResponse{}), size
		}
		last := messages[len(messages)-1]
		last.Results = append(last.Results, EncodeResult(result))
	}
	for keys := range slices.Chunk(returned, batchBytes/keyBytes) {
		messages = append(messages, &pb.EvaluateResponse{Node: &pb.NodeReport{Returned: EncodeKeys(keys)}})
	}
	return messages
}
