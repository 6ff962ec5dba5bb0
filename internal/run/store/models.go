package store

// ModelCounts returns how many results each version of the model gave, with "" for
// none. It scans the table, and on a live run may be newer than the other totals.
func (r *Reader) ModelCounts() (map[string]int, error) {
	counts, err := transact(r, func(q querier) (map[string]int, error) {
		rows, err := q.Query("SELECT coalesce(model, ''), count(*) FROM evaluations WHERE status IN ('ok', 'failed') GROUP BY 1")
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		counts := map[string]int{}
		for rows.Next() {
			var version string
			var count int
			if err := rows.Scan(&version, &count); err != nil {
				return nil, err
			}
			counts[version] = count
		}
		return counts, rows.Err()
	})
	return counts, readError(r.path(), err)
}
