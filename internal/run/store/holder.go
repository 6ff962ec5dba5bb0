package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// On some shared filesystems a lock is seen only on the host that took it. So a
// writer also signs the database, and the time in its progress is its heartbeat.
const (
	holderDocument = "holder"
	// heartbeatLife is six of a coordinator's heartbeats.
	heartbeatLife = 30 * time.Second
	heartbeatPoll = 250 * time.Millisecond
)

// A holder is a process that has a run, and the files as it sees them.
type holder struct {
	Host string `json:"host"`
	PID  int    `json:"pid"`
	// Kernel is the same for processes whose locks are sure to meet.
	Kernel string `json:"kernel"`
	// Namespace is where PID counts, and Started tells it from a later process. Both may be empty.
	Namespace string `json:"namespace"`
	Started   string `json:"started"`
	Lock      fileID `json:"lock"`
	Database  fileID `json:"database"`
}

type fileID struct {
	Device uint64 `json:"device"`
	Inode  uint64 `json:"inode"`
}

func thisProcess(dir string) *holder {
	host, _ := os.Hostname()
	return &holder{
		Host: host, PID: os.Getpid(), Kernel: cmp.Or(bootID(), host), Namespace: pidNamespace(), Started: startOf(os.Getpid()),
		Lock: identify(filepath.Join(dir, lockName)), Database: identify(filepath.Join(dir, databaseName)),
	}
}

func (h *holder) String() string { return fmt.Sprintf("pid %d on host %s", h.PID, h.Host) }

func readHolder(q querier) (h *holder, err error) {
	content, err := readDocument(q, holderDocument)
	if content != nil && json.Unmarshal(content, &h) != nil {
		return nil, damage("the holder is unreadable")
	}
	return h, err
}

// A presence is what can be told of a holder whose lock is not to be seen.
type presence int

const (
	absent presence = iota
	// beating is a holder that is known only by a recent heartbeat.
	beating
	present
)

// unseenHolder looks for a coordinator that has the run although its lock is free here.
func unseenHolder(dir string, v *view) (*holder, presence) {
	if v.progress.Reason != "" {
		return nil, absent
	}
	h, me := v.holder, thisProcess(dir)
	if h == nil {
		// The first release signs only the lock file.
		if h = readLockNote(dir); h == nil || h.Host == me.Host {
			return nil, absent
		}
	}
	if h.Kernel == me.Kernel {
		sameDatabase := h.Database.Inode == me.Database.Inode
		visible := h.Namespace != "" && h.Namespace == me.Namespace
		switch {
		case h.Host == me.Host && !sameDatabase: // this folder is a copy
			return h, absent
		case visible && (h.PID == me.PID || startOf(h.PID) != h.Started):
			return h, absent
		case visible && sameDatabase:
			return h, present
		case h.Lock == me.Lock:
			return h, absent
		}
	}
	if time.Since(v.progress.Updated) < heartbeatLife {
		return h, beating
	}
	return h, absent
}

// awaitVacancy refuses a run whose heartbeat goes on, and waits for one that has
// stopped to run out. It returns the run as it is by then.
func (r *Reader) awaitVacancy(v *view) (*view, error) {
	first, began := v.progress.Updated, time.Now()
	for {
		h, seen := unseenHolder(r.dir, v)
		switch {
		case seen == present, seen == beating && !v.progress.Updated.Equal(first):
			return nil, inUse(r.dir, h.String())
		case seen == absent, time.Since(began) > heartbeatLife: // its clock may be ahead
			return v, nil
		}
		time.Sleep(heartbeatPoll)
		var err error
		if v, err = transact(r, readView); err != nil {
			return nil, readError(r.path(), err)
		}
	}
}

// fenceQuery gives a value that every commit of a coordinator changes.
const fenceQuery = "SELECT coalesce(group_concat(checksum), '') FROM documents WHERE name IN ('holder', 'progress')"

var errDisplaced = fmt.Errorf("it %w, which has taken it over; this one stops", ErrLocked)

// writeFenced writes a batch unless another writer has been there since this one last
// was, as when this one was suspended and taken for dead. It returns the new fence.
func (w *Writer) writeFenced(write func() error) (fence string, err error) {
	err = w.session.transact(func() error {
		if fence, err = w.session.queryText(fenceQuery); err != nil {
			return err
		}
		if fence != w.fence {
			return errDisplaced
		}
		if err := write(); err != nil {
			return err
		}
		fence, err = w.session.queryText(fenceQuery)
		return err
	})
	return fence, err
}
