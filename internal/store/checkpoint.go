package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Checkpoint writes a folder from which a search can be resumed.
//
// New states go to a journal as they are found, so saving costs only the frontier,
// however many states have been seen. The folder is usable at every moment.
type Checkpoint struct {
	dir      string
	manifest manifest
	journal  *frameWriter
}

// NewCheckpoint starts an empty checkpoint in dir. It replaces one whose search
// has finished, and refuses to overwrite anything else.
func NewCheckpoint(dir string, inputs []Input) (*Checkpoint, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if err := checkReplaceable(dir); err != nil {
		return nil, err
	}
	m := manifest{Inputs: inputs}
	if err := m.write(dir); err != nil {
		return nil, err
	}
	return continueCheckpoint(dir, m)
}

func checkReplaceable(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	m, err := readManifest(dir)
	switch {
	case err == nil && m.Sequence > 0 && !m.Finished:
		return fmt.Errorf("%s holds the checkpoint of an unfinished search; resume it, or remove the folder", dir)
	case !errors.Is(err, os.ErrNotExist):
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); name == journalName || isFrontier(name) {
			return fmt.Errorf("%s would be overwritten; choose an empty folder", filepath.Join(dir, name))
		}
	}
	return nil
}

func isFrontier(name string) bool {
	sequence, found := strings.CutPrefix(name, frontierPrefix)
	_, err := strconv.Atoi(sequence)
	return found && err == nil
}

func continueCheckpoint(dir string, m manifest) (*Checkpoint, error) {
	journal, err := continueFrames(filepath.Join(dir, journalName), m.Journal)
	if err != nil {
		return nil, err
	}
	c := &Checkpoint{dir: dir, manifest: m, journal: journal}
	c.removeOtherFrontiers()
	return c, nil
}

// Dir returns the folder.
func (c *Checkpoint) Dir() string { return c.dir }

// Record adds e to the journal. It becomes part of the checkpoint at the next
// Save, even if Record fails to write it now.
func (c *Checkpoint) Record(e Entry) error {
	c.journal.pending = appendEntry(c.journal.pending, e)
	return c.journal.endRecord()
}

// Save makes a new checkpoint of all that was recorded, the blocks that frontier
// visits, and a summary in JSON. If it fails, the previous checkpoint stands.
func (c *Checkpoint) Save(summary []byte, frontier func(visit func(Block) error) error) error {
	defer c.removeOtherFrontiers()
	if err := c.journal.sync(); err != nil {
		return asDiskError(err)
	}
	next := c.manifest
	next.Sequence++
	w, err := continueFrames(filepath.Join(c.dir, next.frontierName()), seal{})
	if err != nil {
		return asDiskError(err)
	}
	err = frontier(func(b Block) error {
		w.pending = appendBlock(w.pending, b)
		return w.endRecord()
	})
	if err == nil {
		err = w.sync()
	}
	if err = errors.Join(err, w.file.Close()); err != nil {
		return asDiskError(err)
	}
	next.Journal, next.Frontier, next.Summary, next.Finished = c.journal.seal, w.seal, summary, false
	if err = next.write(c.dir); err != nil {
		return asDiskError(err)
	}
	c.manifest = next
	return nil
}

func asDiskError(err error) error {
	if disk := new(DiskError); errors.As(err, &disk) {
		return disk
	}
	return &DiskError{err}
}

// Close ends the writing. A finished checkpoint can still be resumed, but a new
// search may also replace it.
func (c *Checkpoint) Close(finished bool) error {
	err := c.journal.file.Close()
	if finished {
		c.manifest.Finished = true
		err = errors.Join(err, c.manifest.write(c.dir))
	}
	return err
}

func (c *Checkpoint) removeOtherFrontiers() {
	entries, _ := os.ReadDir(c.dir) // a leftover only wastes space
	for _, entry := range entries {
		if name := entry.Name(); isFrontier(name) && name != c.manifest.frontierName() {
			_ = os.Remove(filepath.Join(c.dir, name))
		}
	}
}

// Saved is a checkpoint opened for reading.
type Saved struct {
	dir      string
	manifest manifest
}

// OpenCheckpoint opens the checkpoint in dir, if it was made from the same inputs.
func OpenCheckpoint(dir string, inputs []Input) (*Saved, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	if name, changed := changedInput(m.Inputs, inputs); changed {
		return nil, fmt.Errorf("the checkpoint in %s cannot be resumed: %s has changed since it was made", dir, name)
	}
	return &Saved{dir, m}, nil
}

// Summary returns what Save was given, or nil if the search never got that far.
func (s *Saved) Summary() []byte { return s.manifest.Summary }

// Entries visits what was recorded, in order. An entry is valid during its visit.
func (s *Saved) Entries(visit func(Entry) error) error {
	var e Entry
	return readFrames(filepath.Join(s.dir, journalName), s.manifest.Journal, func(data []byte) error {
		for len(data) > 0 {
			data = e.read(data)
			if err := visit(e); err != nil {
				return err
			}
		}
		return nil
	})
}

// Frontier visits the saved blocks, in order.
func (s *Saved) Frontier(visit func(Block) error) error {
	return readFrames(filepath.Join(s.dir, s.manifest.frontierName()), s.manifest.Frontier, func(data []byte) error {
		return eachBlock(data, visit)
	})
}

// Continue returns a writer that carries on from this checkpoint, in its folder.
func (s *Saved) Continue() (*Checkpoint, error) { return continueCheckpoint(s.dir, s.manifest) }
