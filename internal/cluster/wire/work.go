package wire

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// maxSeconds is ten years: longer than any attempt, and short enough to sum.
const maxSeconds = 10 * 365 * 24 * 3600

// DecodeKey refuses numbers that no coordinator gives out.
func DecodeKey(id uint64, attempt uint32) (work.Key, error) {
	if id < 1 || id > math.MaxInt64 || attempt < 1 || attempt > math.MaxInt32 {
		return work.Key{}, fmt.Errorf("id %d with attempt %d names no task; copy both from the task", id, attempt)
	}
	return work.Key{ID: id, Attempt: int(attempt)}, nil
}

// EncodeKeys returns nil for no keys.
func EncodeKeys(keys []work.Key) *pb.Attempts {
	if len(keys) == 0 {
		return nil
	}
	attempts := &pb.Attempts{Ids: make([]uint64, len(keys)), Attempts: make([]uint32, len(keys))}
	for i, key := range keys {
		attempts.Ids[i], attempts.Attempts[i] = key.ID, uint32(key.Attempt)
	}
	return attempts
}

// DecodeKeys is the inverse of [EncodeKeys].
func DecodeKeys(attempts *pb.Attempts) ([]work.Key, error) {
	ids, numbers := attempts.GetIds(), attempts.GetAttempts()
	switch {
	case len(ids) != len(numbers):
		return nil, fmt.Errorf("a list has %d ids but %d attempts", len(ids), len(numbers))
	case len(ids) > MaxHeld:
		return nil, fmt.Errorf("a list has %d attempts, and the limit is %d", len(ids), MaxHeld)
	case len(ids) == 0:
		return nil, nil
	}
	keys := make([]work.Key, len(ids))
	for i, id := range ids {
		var err error
		if keys[i], err = DecodeKey(id, numbers[i]); err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// EncodeHeld lists attempts with the digests of their points.
func EncodeHeld(held map[work.Key]work.Digest) *pb.Attempts {
	keys := slices.Collect(maps.Keys(held))
	attempts := EncodeKeys(keys)
	for _, key := range keys {
		attempts.PointDigests = append(attempts.PointDigests, uint64(held[key]))
	}
	return attempts
}

// DecodeHeld is the inverse of [EncodeHeld]. The first release sends no digests.
func DecodeHeld(attempts *pb.Attempts) (keys []work.Key, digests []work.Digest, err error) {
	if keys, err = DecodeKeys(attempts); err != nil {
		return nil, nil, err
	}
	for _, digest := range attempts.GetPointDigests() {
		digests = append(digests, work.Digest(digest))
	}
	if digests != nil && len(digests) != len(keys) {
		return nil, nil, fmt.Errorf("a list has %d ids but %d digests", len(keys), len(digests))
	}
	return keys, digests, nil
}

// EncodeAudit takes nil for an audit that found nothing.
func EncodeAudit(found *work.Retraction) *pb.Audit {
	if found == nil {
		return &pb.Audit{}
	}
	return &pb.Audit{Error: work.ClipError(found.Reason), Retracted: found.IDs}
}

// DecodeAudit is the inverse of [EncodeAudit].
func DecodeAudit(audit *pb.Audit) *work.Retraction {
	if audit.GetError() == "" {
		return nil
	}
	return &work.Retraction{IDs: audit.Retracted, Reason: work.ClipError(audit.Error)}
}

// EncodeTask returns a message that shares the task's point.
func EncodeTask(task work.Task) *pb.Task {
	return &pb.Task{Id: task.ID, Attempt: uint32(task.Attempt), Point: task.Point, Folder: task.Folder}
}

// EncodeResult returns a message that shares the result's outcome.
func EncodeResult(result work.Result) *pb.Result {
	return &pb.Result{
		Id: result.ID, Attempt: uint32(result.Attempt),
		Objectives: result.Outcome.Objectives, Constraints: result.Outcome.Constraints, Outputs: result.Outcome.Outputs,
		Error: result.Error, Fatal: result.Fatal, Later: result.Later, Final: result.Final, ModelVersion: result.Model, ModelParts: result.ModelParts,
		StartedUnixNanos: result.Started.UnixNano(), Seconds: result.Seconds, HasFiles: result.Files != "",
		PointDigest: uint64(result.PointDigest), Retracted: result.Retracted,
	}
}

// DecodeResult turns an outcome that does not fit the problem into a failure. It
// returns an error only if the message names no attempt.
func DecodeResult(spec *problems.Spec, message *pb.Result) (work.Result, error) {
	key, err := DecodeKey(message.GetId(), message.GetAttempt())
	if err != nil {
		return work.Result{}, err
	}
	result := work.Result{Key: key, Started: time.Unix(0, message.StartedUnixNanos)}
	result.PointDigest = work.Digest(message.PointDigest)
	result.Model, result.ModelParts = decodeVersion(message)
	if message.Seconds > 0 && message.Seconds <= maxSeconds {
		result.Seconds = message.Seconds
	}
	if message.StartedUnixNanos <= 0 {
		result.Started = time.Now()
	}
	outcome := work.Padded(spec, problems.Outcome{Objectives: message.Objectives, Constraints: message.Constraints, Outputs: message.Outputs})
	if message.Error != "" {
		result.Error, result.Fatal, result.Later = work.ClipError(message.Error), message.Fatal, message.Later
		result.Final, result.Retracted = message.Final, message.Retracted
	} else if err := spec.CheckOutcome(outcome); err != nil {
		result.Error = err.Error()
	} else {
		outcome.Outputs = work.KeptOutputs(spec, outcome.Outputs)
		result.Outcome = outcome
	}
	return result, nil
}
