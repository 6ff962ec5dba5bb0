package store

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
)

// write applies a batch inside a transaction.
func (s *session) write(batch *record.Batch) error {
	if err := putJSON(s, runDocument, batch.Run); err != nil {
		return err
	}
	if err := putJSON(s, progressDocument, batch.Progress); err != nil {
		return err
	}
	if err := insert(s, evaluationsTable, batch.Evaluations, s.appendEvaluation); err != nil {
		return err
	}
	if err := insert(s, supersededTable, batch.Superseded, s.appendEvaluation); err != nil {
		return err
	}
	if err := insert(s, nodesTable, batch.Nodes, appendNode); err != nil {
		return err
	}
	if batch.Archive != nil {
		if err := s.replaceArchive(batch.Archive); err != nil {
			return err
		}
	}
	switch {
	case len(batch.Snapshot) > 0:
		return s.putDocument(snapshotDocument, checksum(batch.Snapshot), batch.Snapshot)
	case batch.DropSnapshot:
		return s.exec("DELETE FROM documents WHERE name = ?", snapshotDocument)
	}
	return nil
}

func (s *session) appendEvaluation(row []any, e *record.Evaluation) []any {
	start := len(s.blobs)
	outputs := encodeOutputs(e.Outcome.Outputs)
	s.blobs = appendContent(s.blobs, e, outputs)
	return appendColumns(row, e, outputs, s.blobs[start:])
}

func appendNode(row []any, n *record.Node) []any {
	return append(row, n.Name, n.Address, n.Gossip, n.Slots, string(n.State), n.Note,
		n.Done, n.Failed, n.Running, storable(n.Busy))
}

func (s *session) replaceArchive(archive *record.Archive) error {
	if err := s.script("DELETE FROM archive; DELETE FROM regions"); err != nil {
		return err
	}
	if err := s.exec("DELETE FROM documents WHERE name = ?", searchDocument); err != nil {
		return err
	}
	if err := putJSON(s, searchDocument, archive.Search); err != nil {
		return err
	}
	err := insert(s, archiveTable, archive.Members, func(row []any, m *algorithms.Member) []any {
		return append(row, int64(m.ID), int64(m.Front))
	})
	if err != nil {
		return err
	}
	return insert(s, regionsTable, archive.Regions, func(row []any, r *algorithms.Region) []any {
		return append(row, appendVector(nil, r.Lower), appendVector(nil, r.Upper))
	})
}
