package store

import (
	"database/sql"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"maps"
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
func appendContent(dst []byte, e *record.Evaluation, outputs string) []byte {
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
	dst = append(dst, e.Error...)
	dst = append(dst, outputs...)
	return append(dst, e.Model...)
}

// appendColumns appends the row of e. Its blobs point into content, which
// [appendContent] made.
func appendColumns(row []any, e *record.Evaluation, outputs string, content []byte) []any {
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
	var started any
	if !e.Started.IsZero() {
		started = e.Started.UnixNano()
	}
	return append(row, int64(e.ID), string(e.Status),
		blob(e.Point), blob(e.Outcome.Objectives), blob(e.Outcome.Constraints),
		e.Node, int64(e.Attempts), int64(e.Failures), int64(e.Losses),
		started, storable(e.Seconds), orNull(e.Error), checksum(content), orNull(outputs), orNull(e.Model))
}

func orNull(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// encodeOutputs returns a JSON object of the finite outputs, or "" for none.
func encodeOutputs(outputs map[string]float64) string {
	if len(outputs) == 0 {
		return ""
	}
	finite := maps.Clone(outputs)
	maps.DeleteFunc(finite, func(_ string, value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) })
	text, _ := json.Marshal(finite) // only the numbers just removed can fail
	return string(text)
}

// evaluationScanner returns a function that decodes and verifies rows of the
// evaluations table. Scanning into interfaces spares database/sql's reflection.
func evaluationScanner() func(*sql.Rows) (record.Evaluation, error) {
	var (
		id, status, node, attempts, failures, losses, started, seconds, failure, sum any
		variables, objectives, constraints                                           sql.RawBytes
		outputs, model                                                               any
		columns                                                                      []string
		content                                                                      []byte
	)
	targets := []any{
		&id, &status, &variables, &objectives, &constraints, &node,
		&attempts, &failures, &losses, &started, &seconds, &failure, &sum, &outputs, &model,
	}
	return func(rows *sql.Rows) (record.Evaluation, error) {
		if columns == nil {
			columns, _ = rows.Columns() // if this fails, so does Scan
		}
		if err := rows.Scan(targets[:min(len(columns), len(targets))]...); err != nil {
			return record.Evaluation{}, err
		}
		e := record.Evaluation{
			ID: uint64(as[int64](id)), Status: record.Status(as[string](status)), Point: decodeVector(variables),
			Node: as[string](node), Seconds: as[float64](seconds), Error: as[string](failure), Model: as[string](model),
			Attempts: int(as[int64](attempts)), Failures: int(as[int64](failures)), Losses: int(as[int64](losses)),
		}
		e.Outcome.Objectives, e.Outcome.Constraints = decodeVector(objectives), decodeVector(constraints)
		if started != nil {
			e.Started = time.Unix(0, as[int64](started)).UTC()
		}
		if content = appendContent(content[:0], &e, as[string](outputs)); checksum(content) != as[int64](sum) {
			return record.Evaluation{}, fmt.Errorf("evaluation %d does not match its checksum", e.ID)
		}
		if outputs != nil {
			err := json.Unmarshal([]byte(as[string](outputs)), &e.Outcome.Outputs)
			return e, err
		}
		return e, nil
	}
}

// as gives zero for NULL, and for a wrong type, which the checksum then catches.
func as[T any](column any) T {
	value, _ := column.(T)
	return value
}
