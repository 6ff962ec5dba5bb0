package wire

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

func TestASpecSurvivesTheWire(t *testing.T) {
	bytes, _ := proto.Marshal(EncodeSpec(testkit.MixedSpec()))
	var message pb.Problem
	if err := proto.Unmarshal(bytes, &message); err != nil {
		t.Fatal(err)
	}
	if spec, err := DecodeSpec(&message); err != nil || !reflect.DeepEqual(spec, testkit.MixedSpec()) {
		t.Errorf("got %+v, %v", spec, err)
	}
}

// A ledger is the least that obeys orders: a task waits until it is released or recalled.
type ledger struct {
	waiting  map[work.Key]bool
	recalled map[work.Key]bool
}

func obey(orders []work.Order) ledger {
	l := ledger{map[work.Key]bool{}, map[work.Key]bool{}}
	for _, order := range orders {
		for _, key := range order.Release {
			delete(l.waiting, key)
			delete(l.recalled, key)
		}
		for key := range l.waiting {
			if order.Recall {
				delete(l.waiting, key)
				l.recalled[key] = true
			}
		}
		for _, task := range order.Tasks {
			l.waiting[task.Key] = true
		}
	}
	return l
}

func TestPackedOrdersHaveTheSameEffect(t *testing.T) {
	key := rapid.Map(rapid.Uint64Range(1, 6), func(id uint64) work.Key { return work.Key{ID: id, Attempt: 1} })
	task := rapid.Map(key, func(key work.Key) work.Task { return work.Task{Key: key} })
	order := rapid.Custom(func(t *rapid.T) work.Order {
		return work.Order{
			Release: rapid.SliceOfN(key, 0, 2).Draw(t, "release"),
			Recall:  rapid.IntRange(0, 3).Draw(t, "recall") == 0,
			Tasks:   rapid.SliceOfN(task, 0, 2).Draw(t, "tasks"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		orders := rapid.SliceOf(order).Draw(t, "orders")
		var unpacked []work.Order
		for _, message := range PackOrders(orders) {
			release, _ := DecodeKeys(message.Node.Release)
			order := work.Order{Release: release, Recall: message.Node.Recall}
			for _, task := range message.Tasks {
				order.Tasks = append(order.Tasks, work.Task{Key: work.Key{ID: task.Id, Attempt: int(task.Attempt)}})
			}
			unpacked = append(unpacked, order)
		}
		if got, want := obey(unpacked), obey(orders); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestBatchesAreFewAndBounded(t *testing.T) {
	const count = 100 // of 80 kB each
	values := make([]float64, 10_000)
	var orders []work.Order
	var results []work.Result
	for id := range uint64(count) {
		orders = append(orders, work.Order{Release: []work.Key{{ID: id + count}}, Tasks: []work.Task{{Key: work.Key{ID: id}, Point: values}}})
		results = append(results, work.Result{Outcome: problems.Outcome{Constraints: values}})
	}
	requests, responses := PackOrders(orders), PackReport(results, nil, false)
	carried, largest := 0, 0
	for _, message := range requests {
		carried, largest = carried+len(message.Tasks), max(largest, proto.Size(message))
	}
	for _, message := range responses {
		carried, largest = carried+len(message.Results), max(largest, proto.Size(message))
	}
	if carried != 2*count || largest > 1<<20 || len(requests) != 8 || len(responses) != 8 {
		t.Errorf("%d and %d messages of up to %d bytes carried %d", len(requests), len(responses), largest, carried)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []proto.Message{
		EncodeSpec(testkit.MixedSpec()),
		&pb.Result{Id: 1, Attempt: 1, Objectives: []float64{1, 2}, Constraints: []float64{3}, Seconds: math.NaN()},
		&pb.Result{Id: 1, Attempt: 1, Objectives: []float64{1, math.Inf(1)}, Constraints: []float64{3}, Fatal: true},
		&pb.Attempts{Ids: []uint64{1, 2}, Attempts: []uint32{1}},
	} {
		bytes, _ := proto.Marshal(seed)
		f.Add(bytes)
	}
	spec := testkit.MixedSpec()
	f.Fuzz(func(t *testing.T, bytes []byte) {
		problem, message, attempts := &pb.Problem{}, &pb.Result{}, &pb.Attempts{}
		if proto.Unmarshal(bytes, problem) == nil {
			if decoded, err := DecodeSpec(problem); err == nil && len(specs.Differences(decoded, decoded, "A", "B")) > 0 {
				t.Errorf("%+v differs from itself", decoded)
			}
		}
		if proto.Unmarshal(bytes, attempts) == nil {
			if keys, _ := DecodeKeys(attempts); slices.ContainsFunc(keys, func(k work.Key) bool { return k.ID < 1 || k.Attempt < 1 }) {
				t.Errorf("accepted %v", keys)
			}
		}
		if proto.Unmarshal(bytes, message) == nil {
			result, err := DecodeResult(&spec, message)
			sound := result.Seconds >= 0 && (result.Failed() || spec.CheckOutcome(result.Outcome) == nil)
			if err == nil && (!sound || (result.Fatal && message.Error == "")) {
				t.Errorf("accepted %+v", result)
			}
		}
	})
}
