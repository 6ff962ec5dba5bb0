// Package store keeps a run in one SQLite file.
package store
