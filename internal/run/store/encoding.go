package store

import (
	"database/sql"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
)

const floatBytes = 8

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(data []byte) int64 { return int64(crc32.Checksum(data, castagnoli)) }

func appendVector(dst []byte, vector []float64) []byte {
	for _, value := range vector {
		dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(value))
	}
	return dst
}

func decodeVector(blob []byte) []float64 {
	if len(blob) < floatBytes {
		return nil
	}
	vector := make([]float64, len(blob)/floatBytes)
	for i := range vector {
		vector[i] = math.Float64frombits(binary.LittleEndian.Uint64(blob[i*floatBytes:]))
	}
	return vector
}

// storable returns seconds as a REAL column gives it back: never NaN or -0.
func storable(seconds float64) float64 {
	if seconds == 0 || math.IsNaN(seconds) {
		return 0
	}
	return seconds
}

// appendContent appends the bytes that the checksum of a row covers, the vectors
// first. SQLite checks the structure of its file, but not the values in it.
func appendContent(dst []byte, e *record.Evaluation) []byte {
	dst = appendVector(dst, e.Point)
	dst = appendVector(dst, e.Outcome.Objectives)
	dst = appendVector(dst, e.Outcome.Constraints)
	var started int64
	if !e.Started.IsZero() {
		started = e.Started.UnixNano()
	}
	for _, word := range [...]uint64{
		e.ID, uint64(e.Attempts), uint64(e.Failures), uint64(e.Losses),
		uint64(started), math.Float64bits(storable(e.Seconds)),
	} {
		dst = binary.LittleEndian.AppendUint64(dst, word)
	}
	dst = append(dst, e.Status...)
	dst = append(dst, e.Node...)
	return append(dst, e.Error...)
}

// appendColumns appends the row of e. Its blobs point into content, which
// [appendContent] made.
func appendColumns(row []any, e *record.Evaluation, content []byte) []any {
	rest := content
	blob := func(vector []float64) any {
		size := len(vector) * floatBytes
		if size == 0 {
			return nil
		}
		head := rest[:size]
		rest = rest[size:]
		return head
	}
	var started, failure any
	if !e.Started.IsZero() {
		started = e.Started.UnixNano()
	}
	if e.Error != "" {
		failure = e.Error
	}
	return append(row, int64(e.ID), string(e.Status),
		blob(e.Point), blob(e.Outcome.Objectives), blob(e.Outcome.Constraints),
		e.Node, int64(e.Attempts), int64(e.Failures), int64(e.Losses),
		started, storable(e.Seconds), failure, checksum(content))
}

// evaluationScanner returns a function that decodes and verifies rows of the
// evaluations table. Scanning into interfaces spares database/sql's reflection.
func evaluationScanner() func(*sql.Rows) (record.Evaluation, error) {
	var (
		id, status, node, attempts, failures, losses, started, seconds, failure, sum any
		variables, objectives, constraints                                           sql.RawBytes
		content                                                                      []byte
	)
	targets := []any{
		&id, &status, &variables, &objectives, &constraints, &node,
		&attempts, &failures, &losses, &started, &seconds, &failure, &sum,
	}
	return func(rows *sql.Rows) (record.Evaluation, error) {
		if err := rows.Scan(targets...); err != nil {
			return record.Evaluation{}, err
		}
		e := record.Evaluation{
			ID: uint64(as[int64](id)), Status: record.Status(as[string](status)), Point: decodeVector(variables),
			Node: as[string](node), Seconds: as[float64](seconds), Error: as[string](failure),
			Attempts: int(as[int64](attempts)), Failures: int(as[int64](failures)), Losses: int(as[int64](losses)),
		}
		e.Outcome.Objectives, e.Outcome.Constraints = decodeVector(objectives), decodeVector(constraints)
		if started != nil {
			e.Started = time.Unix(0, as[int64](started)).UTC()
		}
		if content = appendContent(content[:0], &e); checksum(content) != as[int64](sum) {
			return record.Evaluation{}, fmt.Errorf("evaluation %d does not match its checksum", e.ID)
		}
		return e, nil
	}
}

// as gives zero for NULL, and for a wrong type, which the checksum then catches.
func as[T any](column any) T {
	value, _ := column.(T)
	return value
}
